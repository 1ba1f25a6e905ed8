package dev.isoline.runtime.stays;

import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.EarlyCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import java.util.EnumSet;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Which commands change a stay, and what each of them needs. */
public final class StayCommands {

  private static final int MAX_TEXT_LENGTH = 256;
  private static final int MAX_LOCATION_PARTS = 11;
  private static final Set<BedAction> ACTIONS =
      EnumSet.of(
          BedAction.ADMIT,
          BedAction.TRANSFER,
          BedAction.HANDOVER,
          BedAction.DISCHARGE,
          BedAction.RESUME,
          BedAction.IDENTIFY,
          BedAction.SET_LIMITS,
          BedAction.ERASE);

  private StayCommands() {}

  public static boolean changesStays(BedCommand command) {
    return ACTIONS.contains(command.getAction());
  }

  /**
   * Throws an {@link IllegalArgumentException} for a command that is incomplete or out of bounds.
   */
  public static void check(String bed, BedCommand command) {
    BedIds.checked(bed);
    checkLength("id", command.getId());
    checkLength("actor", command.getActor());
    checkLength("patientId", command.getPatientId());
    checkLength("stayId", command.getStayId());
    checkLength("earlierStayId", command.getEarlierStayId());
    checkLength("authority", command.getAuthority());
    checkLength("visit", command.getVisit());
    checkLength("reason", command.getReason());
    checkLength("fromBed", command.getFromBed());
    command.getLocation().forEach(part -> checkLength("location", part));
    if (command.getLocation().size() > MAX_LOCATION_PARTS) {
      throw new IllegalArgumentException("location has over " + MAX_LOCATION_PARTS + " parts");
    }
    StayState stay = command.getStay();
    if (stay != null) {
      checkLength("stay.id", stay.getId());
      Events.fromAvro(stay.getLimits());
    }
    switch (command.getAction()) {
      case TRANSFER -> {
        if (BedIds.checked(required("toBed", command.getToBed())).equals(bed)) {
          throw new IllegalArgumentException("a transfer must go to another bed");
        }
      }
      case RESUME -> {
        required("stayId", command.getStayId());
        BedIds.checked(required("toBed", command.getToBed()));
      }
      case IDENTIFY -> {
        required("stayId", command.getStayId());
        required("patientId", command.getPatientId());
      }
      case ERASE -> required("stayId", command.getStayId());
      case HANDOVER, SET_LIMITS -> Events.fromAvro(required("limits", command.getLimits()));
      default -> {}
    }
  }

  public static <T> T required(String field, @Nullable T value) {
    if (value == null) {
      throw new IllegalArgumentException("the command needs the field " + field);
    }
    return value;
  }

  static EarlyCommand toEarly(BedCommand command, long arrivedMillis) {
    var early = new EarlyCommand();
    copySharedFields(command, early);
    early.setAction(command.getAction().name());
    early.setArrivedMillis(arrivedMillis);
    return early;
  }

  static BedCommand fromEarly(EarlyCommand early) {
    var command = BedCommand.newBuilder().setActor("").setAtMillis(0).build();
    copySharedFields(early, command);
    command.setAction(BedAction.valueOf(early.getAction()));
    return command;
  }

  private static void copySharedFields(SpecificRecordBase from, SpecificRecordBase to) {
    for (Schema.Field field : EarlyCommand.getClassSchema().getFields()) {
      String name = field.name();
      if (!name.equals("action") && !name.equals("arrivedMillis")) {
        to.put(name, from.get(name));
      }
    }
  }

  private static void checkLength(String field, @Nullable String value) {
    if (value != null && value.length() > MAX_TEXT_LENGTH) {
      throw new IllegalArgumentException(field + " is over " + MAX_TEXT_LENGTH + " characters");
    }
  }
}
