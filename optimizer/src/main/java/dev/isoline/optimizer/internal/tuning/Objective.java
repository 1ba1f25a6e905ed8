package dev.isoline.optimizer.internal.tuning;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.optimizer.internal.scoring.AnnotatedRecord;
import dev.isoline.optimizer.internal.scoring.DumontCost;
import dev.isoline.optimizer.internal.scoring.Point;
import dev.isoline.optimizer.internal.scoring.RecordErrors;
import java.util.List;

/** What tuning makes small. */
public enum Objective {
  /**
   * The paper's {@link DumontCost}, with each mark taken from the lead that is nearest the truth.
   */
  DUMONT,
  /** The {@link PooledError} of all leads together, as a ward sees it. */
  POOLED;

  /** The record's beats as this objective looks at them. */
  public Sample sample(AnnotatedRecord record, ParameterSet set) {
    return this == DUMONT ? Samples.byLead(record, set) : Samples.together(record, set);
  }

  public double cost(List<RecordErrors> records, List<Point> points) {
    return this == DUMONT
        ? DumontCost.of(records, points).total()
        : PooledError.of(records, points).meanMillis();
  }
}
