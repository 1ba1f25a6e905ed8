package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.patient.PatientFit;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.tuning.PooledError;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Trials;
import dev.isoline.lab.tuning.Tunable;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.runtime.parameters.StaleVersionException;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes each bed's set what its patient's history calls for: the set that a person chose, or else
 * the default, fitted to the corrections since. So a set follows a transfer and a new default, and
 * goes with a discharge. A published set names what it was made from, and is left alone while that
 * holds.
 */
public final class BedSets implements Runnable {

  private static final String BASE_VERSION = "base_version";
  private static final String CORRECTIONS = "corrections";
  private static final String LAST_CORRECTION = "last_correction_epoch_ms";

  private final OptimizerTopics topics;
  private final ParameterLog log;
  private long doneRevision = -1;

  public BedSets(OptimizerTopics topics, ParameterLog log) {
    this.topics = topics;
    this.log = log;
  }

  @Override
  public void run() {
    long revision = topics.ward().revision();
    if (revision == doneRevision) {
      return;
    }
    // Whatever led another instance to these sets has been read before they are judged.
    Map<String, ParameterRecord> active = topics.sets().byScope();
    topics.catchUp();
    Map<String, CorrectedStay> beds = topics.ward().stayIndex().beds();
    try {
      active.forEach((scope, set) -> removeIfUnwanted(set, beds));
      beds.forEach(
          (bed, stay) -> publishIfWanted(Scopes.bed(bed), stay, active.get(Scopes.bed(bed))));
      doneRevision = revision;
    } catch (StaleVersionException overtaken) {
      topics.catchUp();
    }
  }

  private void removeIfUnwanted(ParameterRecord set, Map<String, CorrectedStay> beds) {
    String bed = WardHistory.bedOf(set.getScope());
    CorrectedStay stay = bed == null ? null : beds.get(bed);
    boolean wanted =
        bed == null || (stay != null && (stay.chosenSet().isPresent() || !lessons(stay).isEmpty()));
    if (!wanted) {
      log.removeIf(
          set.getScope(),
          version -> version == set.getVersion(),
          OptimizerTopics.ACTOR,
          stay == null || stay.lessons().isEmpty()
              ? "its patient has left the bed"
              : "the engine has nothing to learn with");
    }
  }

  private void publishIfWanted(String scope, CorrectedStay stay, @Nullable ParameterRecord active) {
    List<CorrectedStay.Corrected> lessons = lessons(stay);
    if (lessons.isEmpty() && stay.chosenSet().isEmpty()) {
      return;
    }
    ParameterSet base = base(stay);
    Map<String, Double> basis =
        Map.of(
            BASE_VERSION, (double) base.version(),
            CORRECTIONS, (double) lessons.size(),
            LAST_CORRECTION, lessons.isEmpty() ? 0.0 : lessons.get(lessons.size() - 1).millis());
    long version = active == null ? 0 : active.getVersion();
    boolean madeFromThis =
        active != null && active.getScores().entrySet().containsAll(basis.entrySet());
    if (madeFromThis || (lessons.isEmpty() && version == base.version())) {
      return;
    }
    if (lessons.isEmpty()) {
      log.publish(
          scope,
          base,
          version,
          basis,
          OptimizerTopics.ACTOR,
          "version " + base.version() + ", moved with its patient");
    } else {
      learn(
          scope,
          base,
          lessons.stream().map(CorrectedStay.Corrected::beat).toList(),
          version,
          basis);
    }
  }

  private void learn(
      String scope,
      ParameterSet base,
      List<Sample.Marked> beats,
      long version,
      Map<String, Double> basis) {
    ParameterSet fitted = PatientFit.of(base, beats);
    Map<String, Double> errors =
        Map.of(
            Judgement.CHAMPION_ERROR,
            errorMillis(base, beats),
            Judgement.CHALLENGER_ERROR,
            errorMillis(fitted, beats));
    Map<String, Double> scores = new HashMap<>(basis);
    scores.putAll(errors);
    String reason =
        "Learnt from "
            + beats.size()
            + (beats.size() == 1 ? " corrected beat" : " corrected beats")
            + ", on top of version "
            + base.version()
            + ".";
    ParameterRecord published =
        log.publish(scope, fitted, version, scores, OptimizerTopics.ACTOR, reason);
    Proposal proposal =
        Proposal.newBuilder()
            .setId("bed-set-" + published.getVersion())
            .setScope(scope)
            .setParentVersion(version)
            .setValues(fitted.toTexts())
            .setScores(errors)
            .setVerdict(Verdict.PUBLISHED)
            .setReason(reason)
            .build();
    topics.record(
        Audit.verdict(
            proposal,
            Map.of(
                Audit.DATA, "corrections", Audit.VERSION, String.valueOf(published.getVersion()))));
  }

  private ParameterSet base(CorrectedStay stay) {
    Optional<ParameterSet> chosen = stay.chosenSet().map(ParameterRecords::toSet);
    return chosen.orElseGet(topics::champion);
  }

  private List<CorrectedStay.Corrected> lessons(CorrectedStay stay) {
    List<CorrectedStay.Corrected> lessons = stay.lessons();
    return lessons.isEmpty() || Tunable.of(base(stay)).isPresent() ? lessons : List.of();
  }

  private static double errorMillis(ParameterSet set, List<Sample.Marked> beats) {
    return PooledError.of(Trials.measure(List.of(Sample.of("", "", beats)), set), Point.ALL)
        .meanMillis();
  }
}
