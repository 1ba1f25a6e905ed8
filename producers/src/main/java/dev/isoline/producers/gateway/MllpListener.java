package dev.isoline.producers.gateway;

import dev.isoline.access.Binding;
import dev.isoline.access.Failures;
import dev.isoline.access.Tls;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes MLLP connections. MLLP has no tokens, so a client certificate stands in for one: the
 * listener is off by default, and leaves loopback only when it can demand one.
 */
final class MllpListener implements AutoCloseable {
  static final Setting PORT =
      new Setting(
          "gateway.mllp.port", "", "Port for HL7 ADT and waveforms over MLLP; off when empty.");
  private static final Setting HOST =
      new Setting(
          "gateway.mllp.host", "127.0.0.1", "Any address but loopback needs client certificates.");
  private static final Tls TLS = new Tls("gateway.mllp");
  static final List<Setting> SETTINGS =
      Stream.concat(Stream.of(PORT, HOST), TLS.settings().stream()).toList();

  /** Some monitors connect one by one. */
  static final int MAX_CONNECTIONS = 1024;

  private static final int LARGE_BYTES = 64 << 10;
  private static final int MAX_LARGE_MESSAGES = 32;
  private static final int HANDSHAKE_MILLIS = 10_000;
  private static final int MESSAGE_PAUSE_MILLIS = 60_000;
  private static final Logger LOG = LoggerFactory.getLogger(MllpListener.class);

  private final AdtResponder responder;
  private final InetSocketAddress address;
  private final Optional<SSLContext> tls;
  private final boolean clientCertificates;
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private final Semaphore largeMessages = new Semaphore(MAX_LARGE_MESSAGES);
  private volatile @Nullable ServerSocket listening;

  MllpListener(Settings settings, AdtResponder responder) {
    this.responder = responder;
    InetAddress host = Binding.resolve(HOST, settings.text(HOST));
    address = new InetSocketAddress(host, settings.integer(PORT, 0, 65_535));
    tls = TLS.server(settings);
    clientCertificates = TLS.hasTrustStore(settings);
    if (!host.isLoopbackAddress() && !clientCertificates) {
      throw new SettingException(
          "%s opens MLLP to other machines, so set up client certificates first: %s and %s"
              .formatted(HOST.key(), TLS.keyStore().key(), TLS.trustStore().key()));
    }
  }

  void start() {
    try {
      ServerSocket server =
          tls.isPresent()
              ? tls.get().getServerSocketFactory().createServerSocket()
              : new ServerSocket();
      listening = server;
      if (server instanceof SSLServerSocket secured) {
        secured.setNeedClientAuth(clientCertificates);
      }
      server.bind(address, MAX_CONNECTIONS);
      spawn(() -> accept(server));
    } catch (IOException e) {
      throw new IllegalStateException(
          "MLLP cannot listen on port %d (%s); set %s"
              .formatted(address.getPort(), e.getMessage(), PORT.key()));
    }
  }

  int port() {
    return Objects.requireNonNull(listening, "the listener has not started").getLocalPort();
  }

  @Override
  public void close() {
    if (listening != null) {
      closeQuietly(listening);
    }
    connections.forEach(MllpListener::closeQuietly);
  }

  private void accept(ServerSocket server) {
    while (!server.isClosed()) {
      try {
        Socket socket = server.accept();
        if (connections.size() >= MAX_CONNECTIONS || server.isClosed()) {
          LOG.warn("Turned an MLLP connection away: {} are open", connections.size());
          socket.close();
        } else {
          connections.add(socket);
          spawn(() -> converse(socket));
        }
      } catch (IOException e) {
        LOG.debug("No MLLP connection: {}", e.getMessage());
      }
    }
  }

  private void converse(Socket socket) {
    try (socket) {
      socket.setKeepAlive(true);
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(HANDSHAKE_MILLIS);
      String sender = sender(socket);
      InputStream in = new BufferedInputStream(socket.getInputStream());
      while (awaitMessage(socket, in)) {
        try (var counted = new CountedMessage(in)) {
          Optional<byte[]> message = Mllp.read(counted);
          if (message.isPresent()) {
            for (byte[] answer : responder.answer(message.get(), sender)) {
              Mllp.write(socket.getOutputStream(), answer);
            }
          }
        }
      }
    } catch (IOException e) {
      if (listening != null && !listening.isClosed()) {
        LOG.warn("Closed the MLLP connection of {}: {}", socket.getInetAddress(), e.getMessage());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      LOG.error("An MLLP connection failed", Failures.withoutMessages(e));
    } finally {
      connections.remove(socket);
    }
  }

  /** A feed may be quiet for hours between two messages, but not inside one. */
  private static boolean awaitMessage(Socket socket, InputStream in) throws IOException {
    socket.setSoTimeout(0);
    int first;
    do {
      in.mark(1);
      first = in.read();
    } while (first == '\r' || first == '\n');
    in.reset();
    socket.setSoTimeout(MESSAGE_PAUSE_MILLIS);
    return first >= 0;
  }

  /** The name for the audit trail. */
  private String sender(Socket socket) throws IOException {
    if (socket instanceof SSLSocket secured) {
      secured.startHandshake();
      if (clientCertificates) {
        return "mllp " + secured.getSession().getPeerPrincipal().getName();
      }
    }
    return "mllp";
  }

  private static void spawn(Runnable work) {
    var thread = new Thread(work, "gateway-mllp");
    thread.setDaemon(true);
    thread.start();
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("A socket did not close cleanly: {}", e.getMessage());
    }
  }

  /** Makes a large message wait its turn, so that all connections together fit in the heap. */
  @SuppressWarnings("InputStreamSlowMultibyteRead") // frames are read a byte at a time
  private final class CountedMessage extends InputStream {
    private final InputStream in;
    private int bytes;

    CountedMessage(InputStream in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      if (++bytes == LARGE_BYTES) {
        largeMessages.acquireUninterruptibly();
      }
      return in.read();
    }

    @Override
    public void close() {
      if (bytes >= LARGE_BYTES) {
        largeMessages.release();
      }
    }
  }
}
