package dev.isoline.schemas.registry;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** Confluent's compatibility levels. Backward means that a new schema reads old records. */
public enum Compatibility {
  NONE,
  BACKWARD,
  BACKWARD_TRANSITIVE,
  FORWARD,
  FORWARD_TRANSITIVE,
  FULL,
  FULL_TRANSITIVE;

  /** Why {@code candidate} may not follow the {@code earlier} versions, given oldest first. */
  public List<String> problems(Schema candidate, List<Schema> earlier) {
    List<String> problems = new ArrayList<>();
    boolean full = name().startsWith("FULL");
    int first = name().endsWith("TRANSITIVE") ? 0 : Math.max(0, earlier.size() - 1);
    for (int index = first; index < earlier.size(); index++) {
      String version = "version " + (index + 1);
      if (full || name().startsWith("BACKWARD")) {
        problems.addAll(unreadable(candidate, earlier.get(index), "cannot read " + version));
      }
      if (full || name().startsWith("FORWARD")) {
        problems.addAll(unreadable(earlier.get(index), candidate, "cannot be read by " + version));
      }
    }
    return problems;
  }

  private static List<String> unreadable(Schema reader, Schema writer, String what) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(found -> what + ": " + found.getType() + " " + found.getMessage())
        .toList();
  }
}
