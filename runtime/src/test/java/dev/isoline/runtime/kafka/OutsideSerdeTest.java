package dev.isoline.runtime.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.registry.MemoryRegistry;
import dev.isoline.schemas.topic.AvroSerde;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;
import io.apicurio.registry.resolver.ParsedSchemaImpl;
import io.apicurio.registry.resolver.SchemaLookupResult;
import io.apicurio.registry.resolver.SchemaParser;
import io.apicurio.registry.resolver.SchemaResolver;
import io.apicurio.registry.resolver.client.RegistryClientFacade;
import io.apicurio.registry.resolver.data.Record;
import io.apicurio.registry.resolver.strategy.ArtifactReference;
import io.apicurio.registry.resolver.strategy.ArtifactReferenceResolverStrategy;
import io.apicurio.registry.serde.avro.AvroKafkaDeserializer;
import io.apicurio.registry.serde.avro.AvroKafkaSerializer;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Apicurio's serde, plugged in by the settings, against our own. They share only the schema ids.
 */
public class OutsideSerdeTest {
  private static final MemoryRegistry REGISTRY = new MemoryRegistry();
  private static final AtomicInteger LOOK_UPS = new AtomicInteger();

  private final Cluster ours = new Cluster(Settings.of(Map.of()), REGISTRY);
  private final Cluster theirs =
      new Cluster(
          Settings.of(
              Map.of(
                  "serde.serializer", AvroKafkaSerializer.class.getName(),
                  "serde.deserializer", AvroKafkaDeserializer.class.getName(),
                  "serde.config.apicurio.registry.use-specific-avro-reader", "true",
                  "serde.config.apicurio.registry.schema-resolver", SharedIds.class.getName())),
          REGISTRY);

  @ParameterizedTest
  @FieldSource("dev.isoline.schemas.topic.Topic#ALL")
  <V> void eachReadsWhatTheOtherWrites(Topic<V> topic) {
    V value =
        topic
            .type()
            .cast(
                SpecificData.get()
                    .deepCopy(
                        topic.schema(), new RandomData(topic.schema(), 1, 1L).iterator().next()));
    int before = LOOK_UPS.get();

    V ourReading = ours.decode(topic, theirs.encode(topic, value));
    V theirReading = theirs.decode(topic, ours.encode(topic, value));

    assertThat(ourReading).isEqualTo(theirReading).isEqualTo(AvroSerde.withDefaults(value));
    assertThat(LOOK_UPS.get()).as("Apicurio's code ran both ways").isEqualTo(before + 2);
  }

  @Test
  void takesThePluggedDeserializersFailureForABadRecord() {
    assertThatThrownBy(() -> theirs.decode(Topic.SAMPLES, new byte[] {9, 9}))
        .isInstanceOf(UndecodableException.class);
  }

  @Test
  void namesAClassThatIsNotThere() {
    assertThatThrownBy(() -> new Cluster(Settings.of(Map.of("serde.serializer", "no.Such"))))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("serde.serializer: 'no.Such'");
  }

  /** Stands in for Apicurio's REST client, which does not speak Confluent's API. */
  public static final class SharedIds implements SchemaResolver<Schema, GenericContainer> {
    private SchemaParser<Schema, GenericContainer> parser;

    @Override
    public void configure(Map<String, ?> config, SchemaParser<Schema, GenericContainer> given) {
      parser = given;
    }

    @Override
    public SchemaParser<Schema, GenericContainer> getSchemaParser() {
      return parser;
    }

    @Override
    public SchemaLookupResult<Schema> resolveSchema(Record<GenericContainer> record) {
      return found(REGISTRY.idOf("", record.payload().getSchema()));
    }

    @Override
    public SchemaLookupResult<Schema> resolveSchemaByArtifactReference(ArtifactReference id) {
      return found(id.getContentId().intValue());
    }

    private static SchemaLookupResult<Schema> found(int id) {
      LOOK_UPS.incrementAndGet();
      Schema schema = REGISTRY.schema(id).orElseThrow();
      var parsed =
          new ParsedSchemaImpl<Schema>()
              .setParsedSchema(schema)
              .setRawSchema(schema.toString().getBytes(UTF_8));
      return SchemaLookupResult.<Schema>builder().contentId(id).parsedSchema(parsed).build();
    }

    @Override
    public void setClientFacade(RegistryClientFacade client) {}

    @Override
    public void setArtifactResolverStrategy(
        ArtifactReferenceResolverStrategy<Schema, GenericContainer> strategy) {}

    @Override
    public void reset() {}

    @Override
    public void close() {}
  }
}
