package dev.isoline.runtime.http;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** A running HTTP server. Every server of Isoline is one of these, with its own routes. */
public final class WebServer implements AutoCloseable {
  private final Javalin javalin;

  /** A server without TLS. */
  public WebServer(String purpose, String host, int port, Consumer<JavalinConfig> routes) {
    this(purpose, host, port, Optional.empty(), routes);
  }

  /**
   * Binds and serves. Port 0 takes a free one.
   *
   * @param purpose names the server, or the setting to change, when the port is taken
   * @throws IllegalStateException when the port cannot be opened
   */
  public WebServer(
      String purpose,
      String host,
      int port,
      Optional<SslContextFactory.Server> tls,
      Consumer<JavalinConfig> routes) {
    javalin =
        Javalin.create(
                config -> {
                  config.startup.showJavalinBanner = false;
                  config.startup.showOldJavalinVersionWarning = false;
                  config.startup.startupWatcherEnabled = false;
                  config.jetty.addConnector(
                      (server, http) -> open(connector(server, http, tls), purpose, host, port));
                  routes.accept(config);
                })
            .start();
  }

  public int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    javalin.stop();
  }

  private static ServerConnector connector(
      Server server, HttpConfiguration http, Optional<SslContextFactory.Server> tls) {
    http.setSendServerVersion(false);
    if (tls.isEmpty()) {
      return new ServerConnector(server, new HttpConnectionFactory(http));
    }
    // The routes check the host name, against the settings and not the certificate.
    http.addCustomizer(new SecureRequestCustomizer(false));
    return new ServerConnector(server, tls.get(), new HttpConnectionFactory(http));
  }

  /** Binds before Javalin starts, which would log a stack trace for a port that is taken. */
  private static ServerConnector open(
      ServerConnector connector, String purpose, String host, int port) {
    connector.setHost(host);
    connector.setPort(port);
    try {
      connector.open();
    } catch (IOException e) {
      Throwable reason = Objects.requireNonNullElse(e.getCause(), e);
      throw new IllegalStateException(
          "cannot listen on %s:%d for %s: %s".formatted(host, port, purpose, reason.getMessage()));
    }
    return connector;
  }
}
