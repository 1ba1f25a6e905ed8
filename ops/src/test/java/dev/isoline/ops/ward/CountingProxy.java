package dev.isoline.ops.ward;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** Stands on loopback between a browser and a server, and counts the bytes that pass both ways. */
final class CountingProxy implements AutoCloseable {
  final AtomicLong bytes = new AtomicLong();

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();

  CountingProxy(int serverPort) throws IOException {
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket browser = listener.accept();
              var server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
              threads.execute(() -> pump(browser, server));
              threads.execute(() -> pump(server, browser));
            }
          } catch (IOException closed) {
            // The measurement is over.
          }
        });
  }

  URI address() {
    return URI.create("http://127.0.0.1:" + listener.getLocalPort() + "/");
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdown();
  }

  private void pump(Socket from, Socket to) {
    try (InputStream in = from.getInputStream();
        to) {
      byte[] buffer = new byte[16_384];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        bytes.addAndGet(count);
        to.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException closed) {
      // One side has hung up, and the other is closed with it.
    }
  }
}
