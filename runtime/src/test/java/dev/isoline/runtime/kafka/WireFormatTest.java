package dev.isoline.runtime.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.isoline.schemas.avro.LeadSignal;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.registry.SchemaRegistry;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireFormatTest {
  private interface Body {
    void write(Encoder out) throws IOException;
  }

  private final Cluster cluster = Cluster.inMemory();
  private final SampleChunk chunk =
      SampleChunk.newBuilder()
          .setStartMicros(7)
          .setRateHz(250)
          .setLeads(List.of(new LeadSignal("II", 5.0, ByteBuffer.wrap(new byte[] {1, 0, 2, 0}))))
          .build();

  @Test
  void writesAZeroByteTheSchemaIdAndPlainAvro() throws IOException {
    byte[] bytes = cluster.encode(Topic.SAMPLES, chunk);

    assertThat(bytes[0]).isZero();
    Schema registered = cluster.registry().schema(ByteBuffer.wrap(bytes).getInt(1)).orElseThrow();
    GenericRecord plain =
        new GenericDatumReader<GenericRecord>(registered)
            .read(null, DecoderFactory.get().binaryDecoder(bytes, 5, bytes.length - 5, null));
    assertThat(plain.get("rateHz")).isEqualTo(250.0);
    assertThat(cluster.decode(Topic.SAMPLES, bytes)).isEqualTo(chunk);
  }

  @ParameterizedTest
  @FieldSource("dev.isoline.schemas.topic.Topic#ALL")
  <V> void readsBackWhateverEachSchemaCanHold(Topic<V> topic) throws IOException {
    var writer = new GenericDatumWriter<Object>(topic.schema());
    for (Object generic : new RandomData(topic.schema(), 10, 1L)) {
      V value =
          cluster.decode(topic, framed(cluster.schemaId(topic), o -> writer.write(generic, o)));

      assertThat(value).isInstanceOf(topic.type());
      assertThat(cluster.decode(topic, cluster.encode(topic, value))).isEqualTo(value);
    }
  }

  @Test
  void readsNullInANewerFieldAsItsDefault() {
    SampleChunk sent = SampleChunk.newBuilder(chunk).setDevice(null).setAssigned(null).build();

    assertThat(cluster.decode(Topic.SAMPLES, cluster.encode(Topic.SAMPLES, sent))).isEqualTo(chunk);
  }

  @Test
  void readsAWriterThatHasOneFieldMore() throws IOException {
    String text = SchemaRegistry.portableText(Topic.SAMPLES.schema());
    String extra =
        "\"fields\":[{\"name\":\"ofALaterRelease\",\"type\":\"string\",\"default\":\"\"},";
    Schema newer = new Schema.Parser().parse(text.replaceFirst("\"fields\":\\[", extra));
    byte[] own = cluster.encode(Topic.SAMPLES, chunk);
    byte[] bytes =
        framed(
            cluster.registry().idOf("ecg.samples-value", newer),
            out -> {
              out.writeString("monitor");
              out.writeFixed(own, 5, own.length - 5);
            });

    SampleChunk read = cluster.decode(Topic.SAMPLES, bytes);

    assertThat(read).isEqualTo(chunk);
  }

  @Test
  void namesWhatIsWrongWithBadBytes() {
    byte[] good = cluster.encode(Topic.SAMPLES, chunk);

    assertRefused(null, "no value");
    assertRefused(new byte[0], "not in the Confluent wire format");
    assertRefused(
        new byte[] {'{', '"', 'a', '"', ':', '1', '}'}, "not in the Confluent wire format");
    assertRefused(new byte[] {0, 0, 0, 3, -25, 0}, "no Avro schema with id 999");
    assertRefused(Arrays.copyOf(good, good.length - 4), "ends too soon");
    assertRefused(Arrays.copyOf(good, good.length + 2), "2 bytes are left over");
    ByteBuffer.wrap(good).putInt(1, cluster.schemaId(Topic.BEATS));
    assertRefused(good, "is a BeatEvent, not a SampleChunk");
  }

  @ParameterizedTest
  @ValueSource(strings = {"leads", "name", "samples"})
  void refusesAHugeLengthWithoutAllocatingIt(String field) throws IOException {
    int huge = 50_000_000;
    byte[] bytes =
        framed(
            cluster.schemaId(Topic.SAMPLES),
            out -> {
              out.writeLong(0);
              out.writeDouble(250);
              out.writeLong(field.equals("leads") ? huge : 1);
              out.writeLong(field.equals("name") ? huge : 0);
              out.writeDouble(1);
              out.writeLong(huge);
            });
    cluster.decode(Topic.SAMPLES, cluster.encode(Topic.SAMPLES, chunk));
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    long before = threads.getCurrentThreadAllocatedBytes();
    assertRefused(bytes, "not a valid SampleChunk");

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(huge / 5);
  }

  @Test
  void answersDamagedBytesWithARecordOrARefusalAndNothingElse() {
    var random = new Random(1);
    byte[] good = cluster.encode(Topic.SAMPLES, chunk);
    int refused = 0;
    for (int trial = 0; trial < 5_000; trial++) {
      byte[] bytes = good.clone();
      for (int damage = random.nextInt(4); damage >= 0; damage--) {
        bytes[5 + random.nextInt(bytes.length - 5)] = (byte) random.nextInt();
      }
      try {
        assertThat(cluster.decode(Topic.SAMPLES, bytes).getLeads()).isNotNull();
      } catch (UndecodableException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 4_500);
  }

  private void assertRefused(byte[] bytes, String reason) {
    assertThatThrownBy(() -> cluster.decode(Topic.SAMPLES, bytes))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContaining(reason);
  }

  private static byte[] framed(int id, Body body) throws IOException {
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(5).putInt(1, id).array());
    body.write(EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }
}
