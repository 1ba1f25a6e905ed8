package dev.isoline.ops.internal.command;

import dev.isoline.producers.replay.ChunkSink;
import dev.isoline.producers.replay.GatewaySender;
import dev.isoline.producers.replay.HttpLink;
import dev.isoline.producers.replay.MllpLink;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.records.BadInputException;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.mapping.BedIds;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The way that a replay takes into Isoline. */
final class ViaOptions {

  enum Way {
    KAFKA,
    HTTP,
    HL7
  }

  private static final URI USUAL_HTTP = URI.create("http://127.0.0.1:8090");
  private static final URI USUAL_MLLP = URI.create("mllp://127.0.0.1:2575");

  @Option(
      names = "--via",
      paramLabel = "kafka|http|hl7",
      description =
          "Write to Kafka, or send through the gateway as a monitor would: as JSON, or as IHE PCD-01"
              + " waveforms. Default: kafka.")
  private Way way = Way.KAFKA;

  @Option(
      names = "--gateway",
      paramLabel = "URL",
      description = "Default: http://127.0.0.1:8090, or mllp://127.0.0.1:2575 for hl7.")
  private @Nullable URI gateway;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds the device token, if --via http needs one.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--device",
      paramLabel = "ID",
      description = "The monitor's id, for one bed through the gateway. Default: none.")
  private String device = "";

  boolean usesGateway() {
    return way != Way.KAFKA;
  }

  /** What is wrong with these flags, if anything. */
  Optional<String> misuse(boolean embedded, int beds) {
    String scheme = way == Way.HL7 ? "mllp" : "https?";
    if (!usesGateway() && (gateway != null || !device.isEmpty())) {
      return Optional.of("--gateway and --device need --via http or hl7");
    } else if (way != Way.HTTP && tokenFile != null) {
      return Optional.of("--token-file needs --via http");
    } else if (embedded && gateway != null) {
      return Optional.of("--embedded starts its own gateway, so it takes no --gateway");
    } else if (!device.isEmpty() && (beds > 1 || device.length() > BedIds.MAX_LENGTH)) {
      return Optional.of("--device names the monitor of one bed, in at most 128 characters");
    } else if (gateway != null
        && (!String.valueOf(gateway.getScheme()).matches(scheme)
            || gateway.getHost() == null
            || (way == Way.HL7 && gateway.getPort() < 0))) {
      return Optional.of("--gateway must be like " + (way == Way.HL7 ? USUAL_MLLP : USUAL_HTTP));
    }
    return Optional.empty();
  }

  /** Points at a gateway that the command has started itself. */
  void useGateway(URI http, int mllpPort) {
    gateway = way == Way.HL7 ? URI.create("mllp://127.0.0.1:" + mllpPort) : http;
  }

  /**
   * The cluster may be null for the gateway; the start and end of a recording are then not sent.
   */
  ChunkSink open(@Nullable Cluster cluster) {
    if (!usesGateway()) {
      return new SampleSender(Objects.requireNonNull(cluster));
    }
    String token = token();
    return new GatewaySender(
        Objects.requireNonNullElse(gateway, way == Way.HL7 ? USUAL_MLLP : USUAL_HTTP),
        way == Way.HL7 ? MllpLink::new : address -> new HttpLink(address, token),
        device,
        cluster == null ? null : new SampleSender(cluster));
  }

  private String token() {
    if (tokenFile == null) {
      return "";
    }
    try {
      String token = Files.readString(tokenFile).strip();
      if (!token.matches("[!-~]+")) {
        throw new BadInputException(tokenFile, "must hold the token and nothing else");
      }
      return token;
    } catch (IOException e) {
      throw new BadInputException(tokenFile, "cannot be read as text");
    }
  }
}
