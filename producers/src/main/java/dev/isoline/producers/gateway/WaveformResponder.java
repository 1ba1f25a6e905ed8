package dev.isoline.producers.gateway;

import dev.isoline.access.Refusal;
import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.wcm.Waveforms;
import dev.isoline.producers.gateway.Acknowledgements.Outcome;
import dev.isoline.producers.gateway.SampleIntake.Receipt;
import dev.isoline.schemas.mapping.BedIds;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Takes the ECG of an ORU^R01 message, and acknowledges it once Kafka has it. */
final class WaveformResponder {

  private final SampleIntake intake;
  private final BedRouter router;
  private final BedNames names;
  private final Hl7Settings settings;
  private final Duration patience;

  WaveformResponder(
      SampleIntake intake,
      BedRouter router,
      BedNames names,
      Hl7Settings settings,
      Duration patience) {
    this.intake = intake;
    this.router = router;
    this.names = names;
    this.settings = settings;
    this.patience = patience;
  }

  List<byte[]> answer(Hl7Message message) throws InterruptedException {
    String bed = "";
    Waveforms waves;
    try {
      router.requireBooksRead();
      bed = Objects.requireNonNullElse(names.bed(message, 3), "");
      ZoneId zone = settings.zone().orElseGet(ZoneId::systemDefault);
      waves = Waveforms.in(message, zone, BedChunk::microvoltsIn, BedChunk.MAX_SAMPLES);
      // A monitors' gateway sends its numerics and alarms down the same connection.
      if (waves.chunks().isEmpty()) {
        return Acknowledgements.of(
            message, Outcome.UNCHANGED, "the message holds no continuous ECG");
      }
      if (!waves.device().isEmpty()) {
        BedIds.checkedDevice(waves.device());
      }
      if (bed.isEmpty() && !router.isAssigned(waves.device())) {
        String unit = BedNames.location(message, 3).get(0);
        if (!settings.units().isEmpty() && !unit.isEmpty() && !settings.units().contains(unit)) {
          return Acknowledgements.of(message, Outcome.UNCHANGED, "this unit is not monitored");
        }
        throw new IllegalArgumentException(
            "PV1-3 names no room or bed of a monitored unit, and the device in OBX-18 is not assigned");
      }
    } catch (IllegalArgumentException e) {
      intake.reportInvalid(bed, Objects.toString(e.getMessage()));
      return Acknowledgements.of(message, Outcome.INVALID, Objects.toString(e.getMessage()));
    } catch (Refusal starting) {
      return Acknowledgements.of(message, Outcome.PUSHED_BACK, starting.reason());
    }
    try {
      return Acknowledgements.of(message, Outcome.APPLIED, store(bed, waves));
    } catch (IllegalArgumentException e) {
      return Acknowledgements.of(message, Outcome.INVALID, Objects.toString(e.getMessage()));
    } catch (Refusal refusal) {
      return Acknowledgements.of(message, Outcome.PUSHED_BACK, refusal.reason());
    }
  }

  /** Returns what the sender should know, if anything. */
  private String store(String bed, Waveforms waves) throws InterruptedException {
    List<Receipt> receipts = new ArrayList<>();
    for (Chunk chunk : waves.chunks()) {
      int bytes = Integer.BYTES * chunk.length() * chunk.leads().size();
      receipts.add(intake.take(bytes, () -> new BedChunk(bed, waves.device(), false, chunk)));
    }
    Set<String> notes = new LinkedHashSet<>();
    if (!waves.leftOut().isEmpty()) {
      notes.add(
          "left out, at another rate or past the twelfth: " + String.join(" ", waves.leftOut()));
    }
    for (Receipt receipt : receipts) {
      try {
        receipt.stored().get(patience.toMillis(), TimeUnit.MILLISECONDS);
      } catch (ExecutionException | TimeoutException e) {
        throw intake.unconfirmed();
      }
      intake.confirm(receipt).ifPresent(notes::add);
    }
    return String.join("; ", notes);
  }
}
