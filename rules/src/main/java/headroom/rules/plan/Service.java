package headroom.rules.plan;

import java.util.List;

/** A part of an ED that has a status of its own, and the needs that it serves. */
public record Service(String code, String display, List<String> needs) {}
