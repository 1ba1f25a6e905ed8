package dev.isoline.ops.internal.embedded;

import dev.isoline.ops.internal.embedded.RegistryLog.Change;
import dev.isoline.schemas.registry.Compatibility;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.Schema;

/** The embedded registry's schemas, ids, versions and levels. The caller serialises access. */
final class Subjects {
  /** The subject under which the default level is kept. */
  static final String EVERY = "";

  record Version(String subject, int version, int id, String schema) {}

  private final Consumer<Change> store;
  private final List<String> schemas = new ArrayList<>();
  private final Map<String, List<Version>> versions = new TreeMap<>();
  private final Map<String, Compatibility> levels = new HashMap<>();

  /** Each later change is given to {@code store} before it takes effect. */
  Subjects(List<Change> earlier, Consumer<Change> store) {
    this.store = store;
    earlier.forEach(this::apply);
  }

  List<String> names() {
    return List.copyOf(versions.keySet());
  }

  List<Version> versions(String subject) {
    return versions.getOrDefault(subject, List.of());
  }

  Optional<String> schema(int id) {
    return id >= 1 && id <= schemas.size() ? Optional.of(schemas.get(id - 1)) : Optional.empty();
  }

  Optional<Version> find(String subject, Schema schema) {
    return find(subject, schema.toString());
  }

  private Optional<Version> find(String subject, String text) {
    return versions(subject).stream().filter(version -> version.schema().equals(text)).findAny();
  }

  /** Why the schema may not be the subject's next version. */
  List<String> problems(String subject, Schema schema) {
    List<Schema> earlier =
        versions(subject).stream().map(version -> parse(version.schema())).toList();
    return effectiveLevel(subject).problems(schema, earlier);
  }

  Version add(String subject, Schema schema) {
    change(new Change(RegistryLog.FORMAT, subject, schema.toString(), null));
    return find(subject, schema).orElseThrow();
  }

  Optional<Compatibility> level(String subject) {
    return Optional.ofNullable(levels.get(subject));
  }

  Compatibility effectiveLevel(String subject) {
    return level(subject).or(() -> level(EVERY)).orElse(Compatibility.BACKWARD);
  }

  void setLevel(String subject, Compatibility level) {
    change(new Change(RegistryLog.FORMAT, subject, null, level.name()));
  }

  static Schema parse(String text) {
    return new Schema.Parser().parse(text);
  }

  private void change(Change change) {
    store.accept(change);
    apply(change);
  }

  private void apply(Change change) {
    String subject = change.subject();
    if (change.level() != null) {
      levels.put(subject, Compatibility.valueOf(change.level()));
    }
    String text = change.schema();
    if (text != null && find(subject, text).isEmpty()) {
      if (!schemas.contains(text)) {
        schemas.add(text);
      }
      List<Version> all = versions.computeIfAbsent(subject, name -> new ArrayList<>());
      all.add(new Version(subject, all.size() + 1, schemas.indexOf(text) + 1, text));
    }
  }
}
