package dev.isoline.schemas.mapping;

import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import java.util.UUID;

/** Starts the records of {@code ecg.beds}. */
public final class BedCommands {

  private BedCommands() {}

  /** A command with a fresh id, made now. Set the fields of its action and build it. */
  public static BedCommand.Builder of(BedAction action, String actor) {
    return BedCommand.newBuilder()
        .setId(UUID.randomUUID().toString())
        .setAction(action)
        .setActor(actor)
        .setAtMillis(System.currentTimeMillis());
  }
}
