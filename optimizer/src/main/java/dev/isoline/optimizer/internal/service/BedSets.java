package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.optimizer.internal.patient.PatientFit;
import dev.isoline.optimizer.internal.scoring.Point;
import dev.isoline.optimizer.internal.tuning.PooledError;
import dev.isoline.optimizer.internal.tuning.Sample;
import dev.isoline.optimizer.internal.tuning.Trials;
import dev.isoline.optimizer.internal.tuning.Tunable;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
import dev.isoline.schemas.internal.parameters.ParameterLog;
import dev.isoline.schemas.internal.parameters.ParameterRecords;
import dev.isoline.schemas.internal.parameters.Scopes;
import dev.isoline.schemas.internal.parameters.StaleVersionException;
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

  private final Ledger ledger;
  private final ParameterLog log;
  private long doneRevision = -1;

  public BedSets(Ledger ledger, ParameterLog log) {
    this.ledger = ledger;
    this.log = log;
  }

  @Override
  public void run() {
    long revision = ledger.ward().revision();
    if (revision == doneRevision) {
      return;
    }
    // Whatever led another instance to these sets has been read before they are judged.
    Map<String, ParameterRecord> active = ledger.sets().byScope();
    ledger.catchUp();
    Map<String, Stay> beds = ledger.ward().census().beds();
    try {
      active.forEach((scope, set) -> removeIfUnwanted(set, beds));
      beds.forEach(
          (bed, stay) -> publishIfWanted(Scopes.bed(bed), stay, active.get(Scopes.bed(bed))));
      doneRevision = revision;
    } catch (StaleVersionException overtaken) {
      ledger.catchUp();
    }
  }

  private void removeIfUnwanted(ParameterRecord set, Map<String, Stay> beds) {
    String bed = WardHistory.bedOf(set.getScope());
    Stay stay = bed == null ? null : beds.get(bed);
    boolean wanted =
        bed == null || (stay != null && (stay.chosenSet().isPresent() || !lessons(stay).isEmpty()));
    if (!wanted) {
      log.removeIf(
          set.getScope(),
          version -> version == set.getVersion(),
          Ledger.ACTOR,
          stay == null || stay.lessons().isEmpty()
              ? "its patient has left the bed"
              : "the engine has nothing to learn with");
    }
  }

  private void publishIfWanted(String scope, Stay stay, @Nullable ParameterRecord active) {
    List<Stay.Corrected> lessons = lessons(stay);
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
          Ledger.ACTOR,
          "version " + base.version() + ", moved with its patient");
    } else {
      learn(scope, base, lessons.stream().map(Stay.Corrected::beat).toList(), version, basis);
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
    ParameterRecord published = log.publish(scope, fitted, version, scores, Ledger.ACTOR, reason);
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
    ledger.record(
        Audit.verdict(
            proposal,
            Map.of(
                Audit.DATA, "corrections", Audit.VERSION, String.valueOf(published.getVersion()))));
  }

  private ParameterSet base(Stay stay) {
    Optional<ParameterSet> chosen = stay.chosenSet().map(ParameterRecords::toSet);
    return chosen.orElseGet(ledger::champion);
  }

  private List<Stay.Corrected> lessons(Stay stay) {
    List<Stay.Corrected> lessons = stay.lessons();
    return lessons.isEmpty() || Tunable.of(base(stay)).isPresent() ? lessons : List.of();
  }

  private static double errorMillis(ParameterSet set, List<Sample.Marked> beats) {
    return PooledError.of(Trials.measure(List.of(Sample.of("", "", beats)), set), Point.ALL)
        .meanMillis();
  }
}
