package dev.isoline.optimizer.internal.service;

import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.runtime.parameters.StaleVersionException;
import dev.isoline.schemas.avro.ParameterRecord;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a set that a person chose for a bed with its patient: it follows a transfer, and goes with
 * a discharge. Every other set of a bed is removed, such as those that 0.1.0 fitted to corrections.
 * Those corrections are first handed to the topology, which applies them itself.
 */
public final class BedSets implements Runnable {

  private static final Logger LOG = LoggerFactory.getLogger(BedSets.class);
  private static final String BASE_VERSION = "base_version";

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
    Set<String> waiting = applyCorrections();
    Map<String, CorrectedStay> beds = topics.ward().stayIndex().beds();
    try {
      active.values().stream()
          .filter(set -> !waiting.contains(set.getScope()))
          .forEach(set -> removeIfUnwanted(set, beds));
      beds.forEach(
          (bed, stay) ->
              stay.chosenSet()
                  .ifPresent(set -> keep(Scopes.bed(bed), set, active.get(Scopes.bed(bed)))));
      doneRevision = waiting.isEmpty() ? revision : doneRevision;
    } catch (StaleVersionException overtaken) {
      topics.catchUp();
    }
  }

  /** Gives the scopes that must keep their set, because their correction could not be sent. */
  private Set<String> applyCorrections() {
    Set<String> waiting = new HashSet<>();
    for (var command : topics.ward().unappliedCorrections().entrySet()) {
      try {
        topics.command(command.getKey(), command.getValue());
      } catch (IllegalStateException e) {
        LOG.warn("Cannot send the correction of bed {} to ecg.beds", command.getKey(), e);
        waiting.add(Scopes.bed(command.getKey()));
      }
    }
    return waiting;
  }

  private void removeIfUnwanted(ParameterRecord set, Map<String, CorrectedStay> beds) {
    String bed = WardHistory.bedOf(set.getScope());
    CorrectedStay stay = bed == null ? null : beds.get(bed);
    if (bed != null && (stay == null || stay.chosenSet().isEmpty())) {
      log.removeIf(
          set.getScope(),
          version -> version == set.getVersion(),
          OptimizerTopics.ACTOR,
          stay == null || stay.corrections().isEmpty()
              ? "its patient has left the bed"
              : "the topology now applies the patient's newest correction");
    }
  }

  private void keep(String scope, ParameterRecord chosen, @Nullable ParameterRecord active) {
    long version = active == null ? 0 : active.getVersion();
    Map<String, Double> basis = Map.of(BASE_VERSION, (double) chosen.getVersion());
    boolean copied =
        active != null
            && !ParameterRecords.isFittedToAPatient(active)
            && active.getScores().entrySet().containsAll(basis.entrySet());
    if (version != chosen.getVersion() && !copied) {
      log.publish(
          scope,
          ParameterRecords.toSet(chosen),
          version,
          basis,
          OptimizerTopics.ACTOR,
          "version " + chosen.getVersion() + ", moved with its patient");
    }
  }
}
