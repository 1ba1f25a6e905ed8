package dev.isoline.ops.internal.embedded;

import dev.isoline.ops.internal.Ports;
import dev.isoline.runtime.http.WebServer;
import dev.isoline.runtime.kafka.Cluster;

/**
 * A schema registry for demos and tests: on loopback, with no sign-in, stored in Kafka. Run one at
 * a time for a cluster.
 */
public final class EmbeddedRegistry implements AutoCloseable {
  private final RegistryLog log;
  private final WebServer server;

  /** Loads what the cluster's brokers hold, then serves it. Port 0 takes a free one. */
  public EmbeddedRegistry(Cluster cluster, int port) {
    log = new RegistryLog(cluster);
    try {
      var routes = new RegistryRoutes(new Subjects(log.earlier(), log::append));
      server = new WebServer("the schema registry", Ports.LOOPBACK, port, routes::addTo);
    } catch (RuntimeException e) {
      log.close();
      throw e;
    }
  }

  public String url() {
    return "http://" + Ports.LOOPBACK + ":" + server.port();
  }

  @Override
  public void close() {
    server.close();
    log.close();
  }
}
