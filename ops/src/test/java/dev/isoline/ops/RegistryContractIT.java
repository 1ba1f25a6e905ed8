package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.registry.RestRegistry;
import dev.isoline.runtime.settings.Settings;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the client expects of a registry, held against the embedded one and a real one. */
class RegistryContractIT {
  private static final Schema FIRST = fields().requiredLong("at").endRecord();
  private static final Schema COMPATIBLE =
      fields().requiredLong("at").optionalString("note").endRecord();
  private static final Schema INCOMPATIBLE = fields().requiredString("at").endRecord();

  @ParameterizedTest
  @EnumSource
  void givesEachVersionOneIdThatAnotherClientCanResolve(RegistryKind kind) {
    Settings settings = kind.unprepared();
    String subject = subject(settings);
    var registry = new RestRegistry(settings);
    assertThat(registry.hasSubject(subject)).isFalse();
    assertThat(registry.lookUp(subject, FIRST)).isEmpty();

    int first = registry.register(subject, FIRST);
    assertThat(registry.lookUp(subject, COMPATIBLE)).isEmpty();
    int second = registry.register(subject, COMPATIBLE);

    var other = new RestRegistry(settings);
    assertThat(second).isNotEqualTo(first);
    assertThat(other.hasSubject(subject)).isTrue();
    assertThat(other.schema(first)).contains(FIRST);
    assertThat(other.schema(second)).contains(COMPATIBLE);
    assertThat(other.register(subject, FIRST)).isEqualTo(first);
    assertThat(other.idOf(subject, COMPATIBLE)).isEqualTo(second);
    assertThat(other.schema(987_654)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void refusesAnIncompatibleVersion(RegistryKind kind) {
    Settings settings = kind.unprepared();
    String subject = subject(settings);
    var registry = new RestRegistry(settings);
    registry.register(subject, FIRST);
    registry.requireFullCompatibility(subject);

    assertThat(registry.compatibility(subject)).contains("FULL_TRANSITIVE");
    assertThatThrownBy(() -> registry.register(subject, INCOMPATIBLE))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageStartingWith("the registry refuses the schema for " + subject);
    assertThat(registry.register(subject, COMPATIBLE)).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void registersNothingWhenToldNotTo(RegistryKind kind) {
    Settings settings = kind.unprepared().with(RestRegistry.AUTO_REGISTER, "false");
    var registry = new RestRegistry(settings);

    assertThatThrownBy(() -> registry.idOf(subject(settings), FIRST))
        .hasMessageEndingWith("run isoline topics");
    assertThat(registry.hasSubject(subject(settings))).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void takesEverySchemaOfTheCatalogue(RegistryKind kind) {
    Settings settings = kind.unprepared();

    Outcome creating = Outcome.of(settings, "topics");

    assertThat(creating.exitCode()).as(creating.toString()).isZero();
    assertThat(Outcome.of(settings, "topics", "--check").exitCode()).isZero();
  }

  private static String subject(Settings settings) {
    return settings.text(Cluster.PREFIX) + "contract-value";
  }

  private static SchemaBuilder.FieldAssembler<Schema> fields() {
    return SchemaBuilder.record("Contract").fields();
  }
}
