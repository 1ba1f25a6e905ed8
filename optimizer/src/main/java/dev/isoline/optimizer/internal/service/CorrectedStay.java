package dev.isoline.optimizer.internal.service;

import dev.isoline.lab.tuning.Sample;
import dev.isoline.schemas.avro.ParameterRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One patient's time on the ward, through any number of beds. */
final class CorrectedStay {

  /** A clinician's marks, with their time of arrival and that of the beat that they are for. */
  record Corrected(long millis, long signalMicros, Sample.Marked beat) {}

  /** Only the newest corrections of a stay count. */
  static final int MAX_CORRECTIONS = 8;

  private final List<Corrected> corrections = new ArrayList<>();
  private final String patient;
  private @Nullable ParameterRecord chosenSet;
  private long chosenMillis = Long.MIN_VALUE;

  /** A patient whom nobody admits goes by the id of the stay. */
  CorrectedStay(String patient) {
    this.patient = patient;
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

  /** A person published or removed the bed's set, which overrules what was learnt until then. */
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

  /** The corrections that no person has overruled. */
  List<Corrected> lessons() {
    return corrections.stream().filter(corrected -> corrected.millis() > chosenMillis).toList();
  }
}
