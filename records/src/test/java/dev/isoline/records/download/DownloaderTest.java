package dev.isoline.records.download;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a server of its own on loopback, laid out as PhysioNet is. */
class DownloaderTest {

  private static final String SAMPLES = "0123456789".repeat(100);
  private static final int BYTES_BEFORE_A_BREAK = 100;

  private final Map<String, String> served = new ConcurrentHashMap<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final AtomicInteger breaksLeft = new AtomicInteger();
  private volatile boolean honoursRanges = true;
  private HttpServer server;

  @TempDir Path parent;

  @BeforeEach
  void serve() throws IOException, NoSuchAlgorithmException {
    list(Map.of("data/1.dat", SAMPLES, "data/1.hea", "1 12", "../1.ii", "x", "index.html", "x"));
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/files/ludb/1.0.1/", this::answer);
    server.start();
  }

  private void list(Map<String, String> files) throws NoSuchAlgorithmException {
    served.clear();
    served.putAll(files);
    StringBuilder list = new StringBuilder();
    for (String path : served.keySet().stream().sorted().toList()) {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(bytes(served.get(path)));
      list.append(HexFormat.of().formatHex(digest)).append(' ').append(path).append('\n');
    }
    served.put("SHA256SUMS.txt", list.toString());
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void fetchesOnlyTheDatabasesFilesAndOnlyOnce() throws IOException {
    Path folder = fetch(Database.LUDB);
    requests.clear();
    fetch(Database.LUDB);

    assertThat(parent.toFile().list()).containsExactly("ludb");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("1.dat", "1.hea");
    assertThat(folder.resolve("1.dat")).hasContent(SAMPLES);
    assertThat(requests).containsExactly("SHA256SUMS.txt 0");
  }

  @ParameterizedTest
  @CsvSource({
    "CHAPMAN, ecg-arrhythmia/1.0.0, WFDBRecords/02/020/JS01051.mat, WFDBRecords/02/020/JS01053.mat",
    "PTBXL, ptb-xl/1.0.3, records500/00000/00001_hr.dat, records100/00000/00001_lr.dat",
    "ICU, challenge-2015/1.0.0, training/a103l.mat, sources/entry.zip",
    "VFDB, vfdb/1.0.0, 418.atr, 418.hea-"
  })
  void fetchesThePartOfALargeDatabaseThatIsUsed(
      Database database, String project, String used, String unused) throws Exception {
    list(Map.of(used, SAMPLES, unused, "x"));
    server.createContext("/files/" + project + "/", this::answer);

    assertThat(fetch(database).toFile().list()).containsExactly(used.replaceFirst(".*/", ""));
    assertThat(parent.toFile().list()).containsExactly(database.folderName());
  }

  @Test
  void goesOnFromTheLastByteAndShowsNoFolderUntilAllIsThere() throws IOException {
    breaksLeft.set(3);

    assertThatIOException()
        .isThrownBy(() -> fetch(Database.LUDB))
        .withMessageContaining("run the command again");
    assertThat(parent.resolve("ludb")).doesNotExist();

    assertThat(fetch(Database.LUDB).resolve("1.dat")).hasContent(SAMPLES);
    assertThat(requests)
        .containsSubsequence("data/1.dat 0", "data/1.dat 100", "data/1.dat 200", "data/1.dat 300");
  }

  @Test
  void startsAgainWhereTheServerCannotResume() throws IOException {
    breaksLeft.set(1);
    honoursRanges = false;

    assertThat(fetch(Database.LUDB).resolve("1.dat")).hasContent(SAMPLES);
  }

  @Test
  void mendsAFileThatWasChanged() throws IOException {
    Path file = Files.writeString(fetch(Database.LUDB).resolve("1.dat"), "spoilt");

    fetch(Database.LUDB);

    assertThat(file).hasContent(SAMPLES);
  }

  @Test
  void keepsNoFileWithAWrongChecksum() {
    served.put("data/1.dat", "something else");

    assertThatIOException()
        .isThrownBy(() -> fetch(Database.LUDB))
        .withMessageContainingAll("1.dat", "checksum");
    assertThat(parent.resolve("ludb.part")).isEmptyDirectory();
  }

  @Test
  void saysWhatTheServerAnswered() {
    assertThatIOException()
        .isThrownBy(() -> fetch(Database.QTDB))
        .withMessageContainingAll("qtdb/1.0.0/SHA256SUMS.txt", "404");
    assertThat(parent).isEmptyDirectory();
  }

  private Path fetch(Database database) throws IOException {
    URI address = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/files");
    return new Downloader(address, database).fetchInto(parent, (done, files) -> {});
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path =
        exchange.getRequestURI().getPath().substring(exchange.getHttpContext().getPath().length());
    String range = exchange.getRequestHeaders().getFirst("Range");
    int from = range == null || !honoursRanges ? 0 : Integer.parseInt(range.replaceAll("\\D", ""));
    requests.add(path + " " + from);
    byte[] body = bytes(served.get(path).substring(from));
    exchange.sendResponseHeaders(from > 0 ? 206 : 200, body.length);
    boolean breaks = path.endsWith(".dat") && breaksLeft.getAndDecrement() > 0;
    exchange.getResponseBody().write(body, 0, breaks ? BYTES_BEFORE_A_BREAK : body.length);
    exchange.getResponseBody().flush();
    if (breaks) {
      throw new IOException("the server drops the connection");
    }
    exchange.close();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
