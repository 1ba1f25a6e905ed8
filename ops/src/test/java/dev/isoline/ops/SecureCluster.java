package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.isoline.ops.internal.Closer;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.embedded.BrokerConfig;
import dev.isoline.ops.internal.embedded.EmbeddedBroker;
import dev.isoline.ops.internal.embedded.EmbeddedRegistry;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/**
 * A broker that takes SASL over TLS and enforces ACLs, and a registry behind TLS and basic
 * authentication. A user's password is the name and {@code -secret}; {@code admin} may do anything.
 */
final class SecureCluster implements AutoCloseable {
  private static final String STORE_PASSWORD = "changeit";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  private final Closer parts = new Closer();
  private final Path store;
  private final String brokerAddress = Ports.LOOPBACK + ":" + Ports.free();
  private final String registryUrl;

  SecureCluster(Path folder, List<String> users) throws IOException, GeneralSecurityException {
    store = folder.resolve("server.p12");
    makeCertificate();
    BrokerConfig broker =
        secured(BrokerConfig.single(folder.resolve("kafka"), Ports.free()), users);
    parts.add(new EmbeddedBroker(broker.properties()));
    var inside = new Cluster(Settings.of(Map.of("bootstrap.servers", broker.address())));
    registryUrl = guard(parts.add(new EmbeddedRegistry(inside, 0)).url());
  }

  /** The settings that the operations page shows, for this user. */
  Settings settings(String user) {
    String password = user + "-secret";
    return Settings.of(
        Map.of(
            "bootstrap.servers",
            brokerAddress,
            "kafka.security.protocol",
            "SASL_SSL",
            "kafka.sasl.mechanism",
            "PLAIN",
            "kafka.sasl.jaas.config",
            LOGIN + "username=\"%s\" password=\"%s\";".formatted(user, password),
            "kafka.ssl.truststore.location",
            store.toString(),
            "kafka.ssl.truststore.password",
            STORE_PASSWORD,
            "schema.registry.url",
            registryUrl,
            "basic.auth.user.info",
            user + ":" + password,
            "schema.registry.ssl.truststore.location",
            store.toString(),
            "schema.registry.ssl.truststore.password",
            STORE_PASSWORD));
  }

  @Override
  public void close() {
    parts.close();
  }

  private void makeCertificate() {
    var keytool =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    String options =
        "-genkeypair -keyalg EC -alias server -dname CN=test -ext SAN=ip:127.0.0.1 -validity 2";
    keytool.command().addAll(List.of(options.split(" ")));
    keytool.command().addAll(List.of("-keystore", store.toString(), "-storepass", STORE_PASSWORD));
    assertThat(Program.run(keytool).exitCode()).isZero();
  }

  /** The plain listeners stay, for the broker's own traffic and the registry's. */
  private BrokerConfig secured(BrokerConfig plain, List<String> users) {
    Map<String, String> was = plain.properties();
    String listener = ",SASL_SSL://" + brokerAddress;
    String accounts =
        users.stream()
            .map(user -> "user_%s=\"%1$s-secret\"".formatted(user))
            .collect(Collectors.joining(" "));
    return plain.with(
        Map.of(
            "listeners",
            was.get("listeners") + listener,
            "advertised.listeners",
            was.get("advertised.listeners") + listener,
            "listener.security.protocol.map",
            was.get("listener.security.protocol.map") + ",SASL_SSL:SASL_SSL",
            "sasl.enabled.mechanisms",
            "PLAIN",
            "listener.name.sasl_ssl.plain.sasl.jaas.config",
            LOGIN + accounts + ";",
            "ssl.keystore.location",
            store.toString(),
            "ssl.keystore.password",
            STORE_PASSWORD,
            "authorizer.class.name",
            "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users",
            "User:admin;User:ANONYMOUS"));
  }

  private String guard(String registry) throws IOException, GeneralSecurityException {
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(
        KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray()),
        STORE_PASSWORD.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    HttpsServer front = HttpsServer.create(new InetSocketAddress(Ports.LOOPBACK, 0), 0);
    front.setHttpsConfigurator(new HttpsConfigurator(tls));
    front
        .createContext("/", exchange -> forward(exchange, registry))
        .setAuthenticator(
            new BasicAuthenticator("registry") {
              @Override
              public boolean checkCredentials(String user, String password) {
                return password.equals(user + "-secret");
              }
            });
    front.start();
    parts.add(() -> front.stop(0));
    return "https://" + Ports.LOOPBACK + ":" + front.getAddress().getPort();
  }

  private static void forward(HttpExchange exchange, String registry) throws IOException {
    var body = HttpRequest.BodyPublishers.ofByteArray(exchange.getRequestBody().readAllBytes());
    Http answer =
        Http.send(
            HttpRequest.newBuilder(URI.create(registry + exchange.getRequestURI()))
                .method(exchange.getRequestMethod(), body));
    exchange.sendResponseHeaders(answer.status(), 0);
    exchange.getResponseBody().write(answer.body().getBytes(StandardCharsets.UTF_8));
    exchange.close();
  }
}
