package dev.isoline.producers.replay;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ecg.Chunk;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** Posts chunks as JSON. */
public final class HttpLink implements GatewayLink {

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(PATIENCE).build();
  private final URI route;
  private final String token;

  /** The token is empty for a gateway that needs none. */
  public HttpLink(URI gateway, String token) {
    route = URI.create(gateway.toString().replaceFirst("/*$", "/v1/samples"));
    this.token = token;
  }

  @Override
  public Optional<String> send(String bed, String device, Chunk chunk)
      throws IOException, InterruptedException {
    var request =
        HttpRequest.newBuilder(route)
            .timeout(PATIENCE)
            .header("Content-Type", "application/json")
            .POST(BodyPublishers.ofByteArray(body(bed, device, chunk)));
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    var answer = http.send(request.build(), BodyHandlers.ofString());
    if (answer.statusCode() == 200) {
      return Optional.empty();
    }
    String said = answer.body().lines().findFirst().orElse("");
    String reason =
        "status " + answer.statusCode() + " " + said.substring(0, Math.min(said.length(), 400));
    if (answer.statusCode() == 429 || answer.statusCode() == 503) {
      return Optional.of(reason);
    }
    throw new IOException(reason);
  }

  private static byte[] body(String bed, String device, Chunk chunk) throws IOException {
    var root =
        JSON.createObjectNode()
            .put("bed", bed)
            .put("device", device)
            .put("start", Instant.EPOCH.plus(chunk.startMicros(), ChronoUnit.MICROS).toString())
            .put("rateHz", chunk.rateHz())
            .put("unit", "uV");
    var leads = root.putArray("leads");
    for (int lead = 0; lead < chunk.leads().size(); lead++) {
      var samples = leads.addObject().put("name", chunk.leads().get(lead)).putArray("samples");
      for (int count : chunk.counts()[lead]) {
        samples.add(
            count == Chunk.MISSING ? null : (Double) (count * chunk.microvoltsPerCount()[lead]));
      }
    }
    return JSON.writeValueAsBytes(root);
  }
}
