package dev.isoline.lab.tuning;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.DumontCost;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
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
