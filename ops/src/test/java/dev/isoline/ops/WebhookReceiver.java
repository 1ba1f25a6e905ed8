package dev.isoline.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A pager's webhook on loopback. While it is down it hangs up with no answer. */
public final class WebhookReceiver implements AutoCloseable {
  static final String SECRET = "a secret for the tests";

  record Call(Headers headers, String body, JsonNode json) {}

  final List<Call> dropped = new CopyOnWriteArrayList<>();
  final List<Call> accepted = new CopyOnWriteArrayList<>();
  volatile boolean down;

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  public WebhookReceiver() throws IOException {
    server.createContext("/", this::answer);
    server.start();
  }

  public Map<String, String> settings(String name) {
    String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    return Map.of("notify." + name + ".url", url, "notify." + name + ".secret", SECRET);
  }

  /** One field of each accepted call. */
  public List<String> all(String field) {
    return accepted.stream().map(call -> call.json().get(field).asText()).toList();
  }

  private void answer(HttpExchange exchange) throws IOException {
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    var call = new Call(exchange.getRequestHeaders(), body, new ObjectMapper().readTree(body));
    if (down) {
      dropped.add(call);
    } else {
      exchange.sendResponseHeaders(204, -1);
      accepted.add(call);
    }
    exchange.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
