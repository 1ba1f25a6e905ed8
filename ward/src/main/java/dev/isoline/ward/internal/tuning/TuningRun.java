package dev.isoline.ward.internal.tuning;

import java.util.List;
import java.util.Map;

/**
 * One search of the optimizer, and what became of the set that it found.
 *
 * @param at when it was last heard of
 * @param data what it tuned on, in the optimizer's words
 * @param decidedBy who approved or declined it; otherwise empty
 * @param generations how many it will take; 0 once it has ended
 * @param convergence the best cost so far, by generation
 */
public record TuningRun(
    String id,
    String scope,
    State state,
    long at,
    long parentVersion,
    String reason,
    String data,
    String decidedBy,
    int generations,
    Map<String, Double> scores,
    List<Step> convergence) {

  public enum State {
    RUNNING,
    AWAITING_APPROVAL,
    /** A person has approved it, and the optimizer has yet to publish it. */
    APPROVED,
    DECLINED,
    PUBLISHED,
    REFUSED,
    /** It was published, and an earlier set has been put back since. */
    ROLLED_BACK
  }

  public record Step(int generation, double bestCost) {}

  TuningRun decided(State decision, String user, long when) {
    return new TuningRun(
        id, scope, decision, when, parentVersion, reason, data, user, 0, scores, convergence);
  }
}
