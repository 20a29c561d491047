package headroom.rules.view;

import headroom.rules.plan.Verdict;

/** What the plan says about one patient and one ED, and why. */
public record Advice(String facility, Verdict verdict, String rule, String reason) {}
