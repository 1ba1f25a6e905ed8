package dev.isoline.ward.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ca.uhn.hl7v2.llp.MinLLPReader;
import ca.uhn.hl7v2.llp.MinLLPWriter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.isoline.ecg.Alert;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelTest {
  private static final String SECRET = "sixteen letters or more";
  private static final String LABEL = "<script>\"\n\u00e9";
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private record Request(Headers headers, String body) {}

  private final Script script = new Script();
  private final List<Request> requests = new CopyOnWriteArrayList<>();
  private Notice notice;

  @BeforeEach
  void raise() throws Exception {
    var pager = new Pager(script);
    script.admit("icu-3", "MRN4711", LABEL);
    script.raise("icu-3", Alert.Kind.QTC_HIGH);
    pager.run(0);
    notice = pager.received.get(0);
  }

  @Test
  void signsAWebhookOverItsTimeAndBody() throws Exception {
    post(204);
    Request request = requests.get(0);
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "HmacSHA256"));
    String signed = request.headers().getFirst("Isoline-Timestamp") + "." + request.body();
    assertThat(request.headers().getFirst("Isoline-Signature"))
        .isEqualTo("v1=" + HexFormat.of().formatHex(mac.doFinal(signed.getBytes(UTF_8))));
    JsonNode body = new ObjectMapper().readTree(request.body());
    assertThat(body.get("alertId").asText()).startsWith("icu-3:qtc_high:");
    assertThat(body.get("label").asText()).isEqualTo(LABEL);
    assertThat(body.get("page").asBoolean()).isTrue();
    assertThat(body.get("valueMillis").asInt()).isEqualTo(523);
  }

  @ParameterizedTest
  @ValueSource(ints = {307, 401, 503})
  void takesNothingButSuccessForAWebhooksDelivery(int status) {
    assertThatThrownBy(() -> post(status)).hasMessage("answered HTTP " + status);
    assertThat(requests).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"AA", "CA"})
  void deliversOverMllpWhenTheMessageIsAccepted(String code) throws Exception {
    assertThat(exchange("MSA|" + code + "|" + notice.id())).contains("ORU^R40", "\u00e9");
  }

  @ParameterizedTest
  @CsvSource({
    "MSA|AE|ID|no patient MRN4711, answered AE",
    "MSA|AA|other, acknowledged another message",
    "ERR|, did not acknowledge"
  })
  void takesNothingElseForAnMllpDeliveryAndQuotesNoAnswer(String segment, String cause) {
    assertThatThrownBy(() -> exchange(segment.replace("ID", notice.id()))).hasMessage(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "mllp"})
  void stopsWaitingForASilentReceiver(String scheme) throws Exception {
    try (var silent = new ServerSocket(0, 1, LOOPBACK)) {
      Transport channel = channel(scheme, silent.getLocalPort(), "100ms");
      assertThatThrownBy(() -> channel.send(notice, script.instant()))
          .hasMessageContaining("timed out");
    }
  }

  @ParameterizedTest
  @CsvSource({"http, 'HTTP/1.1 200 OK\r\nX: '", "mllp, '\u000bMSH'"})
  void stopsWaitingForAReceiverThatSendsAByteNowAndThen(String scheme, String opening)
      throws Exception {
    try (var server = new ServerSocket(0, 1, LOOPBACK)) {
      var trickle =
          new FutureTask<>(
              () -> {
                try (Socket socket = server.accept()) {
                  socket.getOutputStream().write(opening.getBytes(UTF_8));
                  while (true) {
                    socket.getOutputStream().write('x');
                    Thread.sleep(20);
                  }
                }
              });
      new Thread(trickle).start();
      Transport channel = channel(scheme, server.getLocalPort(), "2s");

      assertThatThrownBy(() -> channel.send(notice, script.instant()))
          .hasMessageContaining("timed out");
      assertThatThrownBy(() -> trickle.get(1, TimeUnit.MINUTES))
          .as("we hang up")
          .hasCauseInstanceOf(IOException.class);
    }
  }

  @Test
  void sendsASilenceOfAMonthInFull() throws Exception {
    var pager = new Pager(script, "kinds", "no_data");
    script.valueMillis = 1L << 32;
    script.raise("icu-3", Alert.Kind.NO_DATA);
    pager.run(0);
    notice = pager.received.get(0);

    post(204);

    assertThat(requests.get(0).body()).contains("\"valueMillis\":4294967296,");
    assertThat(new String(pager.hl7(notice), UTF_8)).contains("|4294967296|");
  }

  @ParameterizedTest
  @CsvSource({
    "notify.a.url, ftp://127.0.0.1/x, notify.a.url must be",
    "notify.a.url, mllp://127.0.0.1, notify.a.url must be",
    "notify.a.secret, short, 16 characters",
    "notify.a.kinds, pr_long, 'is not none, or some of'",
    "notify.a.intervals, 5m, an MLLP receiver",
    "notify.a.escalate.after, 5, a duration",
    "notify.b.escalate.after, 5m, notify.b.url must be",
    "notify.a.b.url, mllp://127.0.0.1:1, a receiver's name"
  })
  void refusesAReceiverThatCouldNeverBeTold(String key, String value, String message) {
    var good = Map.of("notify.a.url", "http://127.0.0.1:1/", "notify.a.secret", SECRET);
    assertThatThrownBy(() -> Subscription.allIn(Settings.of(good).with(Map.of(key, value))))
        .hasMessageContaining(message);
  }

  private void post(int status) throws Exception {
    var server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          requests.add(new Request(exchange.getRequestHeaders(), body));
          exchange.getResponseHeaders().add("Location", "/elsewhere");
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    server.start();
    try {
      channel("http", server.getAddress().getPort(), "1m").send(notice, script.instant());
    } finally {
      server.stop(0);
    }
  }

  /** The other end is HAPI's implementation of MLLP. */
  private String exchange(String verdict) throws Exception {
    try (var server = new ServerSocket(0, 1, LOOPBACK)) {
      var receiver =
          new FutureTask<>(
              () -> {
                try (Socket socket = server.accept()) {
                  String message = new MinLLPReader(socket.getInputStream(), UTF_8).getMessage();
                  new MinLLPWriter(socket.getOutputStream(), UTF_8)
                      .writeMessage("MSH|^~\\&|||||||ACK|1|P|2.6\r" + verdict);
                  return message;
                }
              });
      new Thread(receiver).start();
      channel("mllp", server.getLocalPort(), "1m").send(notice, script.instant());
      return receiver.get();
    }
  }

  private static Transport channel(String scheme, int port, String timeout) {
    var given =
        Map.of(
            "notify.a.url", scheme + "://127.0.0.1:" + port,
            "notify.a.secret", SECRET,
            "notify.a.timeout", timeout);
    return Subscription.allIn(Settings.of(given)).get(0).channel();
  }
}
