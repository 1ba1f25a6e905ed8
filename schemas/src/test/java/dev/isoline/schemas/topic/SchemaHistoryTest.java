package dev.isoline.schemas.topic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.schemas.registry.Compatibility;
import dev.isoline.schemas.registry.SchemaRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Holds each topic's schema to its versions in {@code schemas/history}, which are never edited. */
class SchemaHistoryTest {
  private static final Path HISTORY =
      Path.of(System.getProperty("isoline.root"), "schemas/history");
  static final List<Topic<?>> WRITTEN_BY_OTHERS =
      List.of(Topic.SAMPLES, Topic.BEDS, Topic.CORRECTIONS, Topic.PARAMETERS, Topic.AUDIT);
  private static final String RECORD =
      "mvn test -pl schemas -am -Dtest=SchemaHistoryTest -Dschemas.record"
          + " -Dsurefire.failIfNoSpecifiedTests=false";

  @ParameterizedTest
  @FieldSource("dev.isoline.schemas.topic.Topic#ALL")
  void staysCompatibleWithEveryEarlierVersion(Topic<?> topic) throws IOException {
    List<Schema> versions = new ArrayList<>();
    while (Files.exists(file(topic, versions.size() + 1))) {
      versions.add(new Schema.Parser().parse(file(topic, versions.size() + 1).toFile()));
    }
    String text = SchemaRegistry.portableText(topic.schema());
    Schema current = new Schema.Parser().parse(text);

    assertThat(Compatibility.FULL_TRANSITIVE.problems(current, versions)).isEmpty();

    if (Boolean.getBoolean("schemas.record") && !versions.contains(current)) {
      Files.createDirectories(HISTORY);
      Files.writeString(file(topic, versions.size() + 1), text + "\n");
      versions.add(current);
    }
    assertThat(versions.contains(current))
        .as("the schema of %s has changed; record the new version with: %s", topic, RECORD)
        .isTrue();
  }

  @ParameterizedTest
  @FieldSource("dev.isoline.schemas.topic.Topic#ALL")
  void documentsEveryField(Topic<?> topic) {
    requireDocumented(topic.schema());
  }

  /** Writers in other languages take the newest schema, and send null for what they do not know. */
  @ParameterizedTest
  @FieldSource("WRITTEN_BY_OTHERS")
  void everyNewFieldOfAnInputMayBeNull(Topic<?> topic) throws IOException {
    requireNewFieldsNullable(new Schema.Parser().parse(file(topic, 1).toFile()), topic.schema());
  }

  private static void requireNewFieldsNullable(Schema released, Schema today) {
    if (released.isUnion()) {
      for (int i = 0; i < released.getTypes().size(); i++) {
        requireNewFieldsNullable(released.getTypes().get(i), today.getTypes().get(i));
      }
    } else if (released.getType() == Schema.Type.ARRAY) {
      requireNewFieldsNullable(released.getElementType(), today.getElementType());
    } else if (released.getType() == Schema.Type.RECORD) {
      for (Schema.Field field : today.getFields()) {
        Schema.Field old = released.getField(field.name());
        if (old == null) {
          assertThat(field.schema().isNullable())
              .as("%s.%s", today.getName(), field.name())
              .isTrue();
        } else {
          requireNewFieldsNullable(old.schema(), field.schema());
        }
      }
    }
  }

  @Test
  void findsChangesThatBreakAReaderOnEitherSide() {
    Schema first = fields().requiredInt("a").endRecord();
    Schema widened = fields().requiredInt("a").optionalInt("b").endRecord();
    Schema demanding = fields().requiredInt("a").requiredInt("b").endRecord();
    Schema narrowed = fields().optionalInt("b").endRecord();

    assertThat(Compatibility.FULL_TRANSITIVE.problems(widened, List.of(first))).isEmpty();
    assertThat(Compatibility.FULL_TRANSITIVE.problems(demanding, List.of(first, demanding)))
        .singleElement()
        .asString()
        .startsWith("cannot read version 1");
    assertThat(Compatibility.FULL.problems(demanding, List.of(first, demanding))).isEmpty();
    assertThat(Compatibility.FULL_TRANSITIVE.problems(narrowed, List.of(first)))
        .singleElement()
        .asString()
        .startsWith("cannot be read by version 1");
    assertThat(Compatibility.BACKWARD.problems(narrowed, List.of(first))).isEmpty();
  }

  private static SchemaBuilder.FieldAssembler<Schema> fields() {
    return SchemaBuilder.record("Example").fields();
  }

  private static void requireDocumented(Schema schema) {
    switch (schema.getType()) {
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          assertThat(field.doc()).as("%s.%s", schema.getName(), field.name()).isNotBlank();
          requireDocumented(field.schema());
        }
      }
      case UNION -> schema.getTypes().forEach(SchemaHistoryTest::requireDocumented);
      case ARRAY -> requireDocumented(schema.getElementType());
      case MAP -> requireDocumented(schema.getValueType());
      default -> {}
    }
  }

  private static Path file(Topic<?> topic, int version) {
    return HISTORY.resolve(topic.baseName() + ".v" + version + ".avsc");
  }
}
