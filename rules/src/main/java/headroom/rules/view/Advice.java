package headroom.rules.view;

import headroom.rules.plan.Verdict;

/**
 * What the plan says about one patient and one ED, and why.
 *
 * @param outOfOrder the ED is closed, or something that this patient needs has failed there
 */
public record Advice(
    String facility, Verdict verdict, String rule, String reason, boolean outOfOrder) {}
