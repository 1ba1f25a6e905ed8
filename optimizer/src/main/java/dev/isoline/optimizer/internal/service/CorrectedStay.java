package dev.isoline.optimizer.internal.service;

import dev.isoline.lab.tuning.Sample;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.ParameterRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One patient's time on the ward, through any number of beds. */
final class CorrectedStay {

  /**
   * A clinician's marks.
   *
   * @param millis when they arrived
   * @param id its own, or one made up if its sender gave it none and so sent no command
   */
  record Corrected(long millis, String id, Correction correction, Sample.Marked beat) {

    long signalMicros() {
      return correction.getSignalMicros();
    }
  }

  /** Only the newest corrections of a stay count. */
  static final int MAX_CORRECTIONS = 8;

  private final List<Corrected> corrections = new ArrayList<>();
  private final String id;
  private final String patient;
  private @Nullable ParameterRecord chosenSet;
  private long chosenMillis = Long.MIN_VALUE;

  /** A patient whom nobody admits goes by the id of the stay. */
  CorrectedStay(String id, String patient) {
    this.id = id;
    this.patient = patient;
  }

  String id() {
    return id;
  }

  String patient() {
    return patient;
  }

  /** A beat that is corrected again counts once, with its later marks. */
  void correct(Corrected corrected) {
    corrections.removeIf(
        earlier ->
            earlier.signalMicros() != 0 && earlier.signalMicros() == corrected.signalMicros());
    corrections.add(corrected);
    if (corrections.size() > MAX_CORRECTIONS) {
      corrections.remove(0);
    }
  }

  /** A person published or removed the bed's set. */
  void choose(ParameterRecord set, long millis) {
    chosenSet = set.getRemoved() ? null : set;
    chosenMillis = millis;
  }

  Optional<ParameterRecord> chosenSet() {
    return Optional.ofNullable(chosenSet);
  }

  List<Corrected> corrections() {
    return corrections;
  }

  /** The newest correction, unless a person has chosen the bed's set since. */
  Optional<Corrected> newest() {
    return corrections.stream().filter(one -> one.millis() > chosenMillis).reduce((a, b) -> b);
  }
}
