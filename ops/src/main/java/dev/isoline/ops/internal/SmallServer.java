package dev.isoline.ops.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The JDK's HTTP server, for the few routes that need no sign-in and no framework. */
public final class SmallServer implements AutoCloseable {
  /** An answer to one request. */
  public record Reply(int status, String contentType, String body) {}

  /** Answers every request of the server. */
  public interface Routes {
    Reply answer(HttpExchange request) throws IOException;
  }

  static {
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    // Seconds; without them a client that stalls would hold its thread for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "20");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "60");
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Binds and serves. The purpose names the server when its port is taken. */
  public SmallServer(String purpose, String host, int port, Routes routes) {
    try {
      server = HttpServer.create(new InetSocketAddress(host, port), 0);
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot open %s:%d for %s: %s".formatted(host, port, purpose, e.getMessage()), e);
    }
    server.setExecutor(threads);
    server.createContext("/", exchange -> respond(exchange, routes));
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private static void respond(HttpExchange exchange, Routes routes) throws IOException {
    try (exchange) {
      Reply reply = routes.answer(exchange);
      exchange.getResponseHeaders().set("Content-Type", reply.contentType());
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(reply.status(), -1);
        return;
      }
      byte[] body = reply.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(reply.status(), body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
