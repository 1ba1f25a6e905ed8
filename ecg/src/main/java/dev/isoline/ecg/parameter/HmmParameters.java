package dev.isoline.ecg.parameter;

import dev.isoline.ecg.Parameter;
import java.util.List;

/** The parameters of the {@code hmm} engine. */
public final class HmmParameters {

  public static final Parameter EVIDENCE =
      Parameter.number(
          "hmm.evidence",
          "",
          0.02,
          1,
          0.1,
          "Weight of one sample against the waves' usual lengths; under 1 as samples are alike");
  public static final Parameter ONSET_EVIDENCE =
      Parameter.number(
          "hmm.onset_evidence",
          "",
          0,
          10,
          2,
          "Weight of how much a sample looks like the start of a state");
  public static final Parameter MISSING_P_COST =
      Parameter.number(
          "hmm.missing_p_cost",
          "nat",
          -20,
          20,
          -4,
          "Cost of a beat with no P wave; lower reports fewer P waves");

  public static final List<Parameter> ALL = List.of(EVIDENCE, ONSET_EVIDENCE, MISSING_P_COST);

  private HmmParameters() {}
}
