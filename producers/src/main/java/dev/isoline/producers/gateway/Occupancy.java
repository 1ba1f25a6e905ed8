package dev.isoline.producers.gateway;

import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedCommand;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who lies in which bed, folded from {@code ecg.beds}. Partitions are read in no common order, so
 * for each bed the change with the latest arrival time wins.
 */
final class Occupancy {
  private static final int REMEMBERED_COMMANDS = 100_000;

  private record Change(long arrivedMillis, @Nullable String patient) {}

  private final Map<String, Change> byBed = new HashMap<>();
  private final Set<String> commandIds = new LinkedHashSet<>();

  synchronized void apply(Received<BedCommand> received) {
    BedCommand command = received.value();
    String bed = received.key();
    long at = received.timestampMillis();
    switch (command.getAction()) {
      case ADMIT -> {
        if (isNew(command)) {
          change(bed, at, command.getPatientId());
        }
      }
      case DISCHARGE -> {
        if (isNew(command)) {
          change(bed, at, null);
        }
      }
      case TRANSFER -> {
        if (command.getToBed() != null && isNew(command)) {
          String named = command.getPatientId();
          String patient = named == null ? patientIn(bed).orElse(null) : named;
          change(bed, at, null);
          change(command.getToBed(), at, patient);
        }
      }
      default -> {}
    }
  }

  synchronized boolean hasSeen(String commandId) {
    return commandIds.contains(commandId);
  }

  synchronized Optional<String> patientIn(String bed) {
    return Optional.ofNullable(byBed.get(bed)).map(Change::patient);
  }

  synchronized Optional<String> bedOf(String patient) {
    return byBed.entrySet().stream()
        .filter(entry -> patient.equals(entry.getValue().patient()))
        .max(Comparator.comparingLong(entry -> entry.getValue().arrivedMillis()))
        .map(Map.Entry::getKey);
  }

  private boolean isNew(BedCommand command) {
    if (commandIds.size() > REMEMBERED_COMMANDS) {
      commandIds.remove(commandIds.iterator().next());
    }
    return command.getId().isEmpty() || commandIds.add(command.getId());
  }

  private void change(String bed, long arrivedMillis, @Nullable String patient) {
    byBed.merge(
        bed,
        new Change(arrivedMillis, patient),
        (old, now) -> now.arrivedMillis() >= old.arrivedMillis() ? now : old);
  }
}
