package dev.isoline.ward.internal.notify;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isoline.access.Digests;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Posts an alert as JSON, signed over the time and the body. Redirects are not followed. */
final class Webhook implements Transport {
  private static final int FORMAT = 1;

  private final URI url;
  private final Duration timeout;
  private final String secret;
  private final HttpClient http;

  Webhook(URI url, SSLContext tls, Duration timeout, String secret) {
    this.url = url;
    this.timeout = timeout;
    this.secret = secret;
    http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).sslContext(tls).build();
  }

  @Override
  public void send(Notice notice, Instant now) throws IOException, InterruptedException {
    String body = body((Notice.OfAlert) notice);
    long seconds = now.getEpochSecond();
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", "application/json")
            .header("Isoline-Message-Id", notice.id())
            .header("Isoline-Timestamp", Long.toString(seconds))
            .header("Isoline-Signature", "v1=" + Digests.hmacSha256(secret, seconds + "." + body))
            .POST(BodyPublishers.ofString(body))
            .build();
    // The answer's body is not awaited.
    HttpResponse<InputStream> response =
        Deadline.within(timeout, () -> http.send(request, BodyHandlers.ofInputStream()));
    response.body().close();
    if (response.statusCode() / 100 != 2) {
      throw new Declined("answered HTTP " + response.statusCode());
    }
  }

  private static String body(Notice.OfAlert notice) {
    AlertCase alert = notice.alert();
    Patient patient = alert.patient();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("format", FORMAT)
            .put("messageId", notice.id())
            .put("alertId", notice.problem().id())
            .put("event", notice.event().label())
            .put("page", notice.event().pages() && !notice.isCanary())
            .put("text", notice.text())
            .put("kind", alert.kindName())
            .put("priority", notice.priority().name().toLowerCase(Locale.ROOT))
            .put("bed", alert.bed())
            .put("label", alert.label())
            .put("patientId", patient == null ? null : patient.id())
            .put("valueMillis", whole(notice.valueMillis()))
            .put("limitMillis", whole(alert.limitMillis()))
            .put("wideQrs", alert.wideQrs())
            .put("raisedAt", time(notice.problem().raisedAt()))
            .put("clearedAt", time(alert.clearedAt()));
    ArrayNode folded = json.putArray("folded");
    for (Notice.OfAlert other : notice.folded()) {
      AlertCase each = other.alert();
      folded
          .addObject()
          .put("alertId", each.id())
          .put("bed", each.bed())
          .put("label", each.label());
    }
    Response response = alert.response();
    if (response == null) {
      return json.putNull("response").toString();
    }
    json.putObject("response")
        .put("kind", response.kind().name().toLowerCase(Locale.ROOT))
        .put("user", response.user())
        .put("at", time(response.at()))
        .put("until", time(response.until()));
    return json.toString();
  }

  private static @Nullable Long whole(double millis) {
    return Double.isFinite(millis) ? Math.round(millis) : null;
  }

  private static @Nullable String time(@Nullable Long millis) {
    return millis == null ? null : Instant.ofEpochMilli(millis).toString();
  }
}
