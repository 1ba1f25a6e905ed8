package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloadTest {

  private static final String SHA256_OF_ABC =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @TempDir Path parent;

  @Test
  void showsProgressAndTheCreditOrElseOneLine() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/nstdb/1.0.0/",
        exchange -> {
          boolean list = exchange.getRequestURI().getPath().endsWith(".txt");
          exchange.sendResponseHeaders(200, 0);
          String body = list ? SHA256_OF_ABC + " em.dat\n" : "abc";
          exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    server.start();
    try {
      String from = "--from=http://127.0.0.1:" + server.getAddress().getPort();
      Outcome fetched = Outcome.of("download", "nstdb", from, "--to=" + parent);
      Outcome absent = Outcome.of("download", "mitdb", from, "--to=" + parent);

      assertThat(fetched.exitCode()).isZero();
      assertThat(fetched.err()).contains("100%");
      assertThat(fetched.out()).contains("Moody, Muldrow and Mark", "Attribution");
      assertThat(parent.resolve("nstdb/em.dat")).hasContent("abc");
      assertThat(absent.exitCode()).isOne();
      assertThat(absent.err()).contains("answered 404").hasLineCount(1);
    } finally {
      server.stop(0);
    }
  }
}
