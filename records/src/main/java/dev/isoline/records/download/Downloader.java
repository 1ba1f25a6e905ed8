package dev.isoline.records.download;

import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Fetches a database by the server's list of checksums. A file gets its name only when its checksum
 * is right, and a new folder only when all are, so nothing half-fetched is ever taken for data. Run
 * again, it goes on from the last byte that it has.
 */
public final class Downloader {

  /** Told before the first file and after each. */
  public interface Progress {
    void reached(int filesDone, int files);
  }

  private static final String LIST = "SHA256SUMS.txt";
  private static final Pattern LISTED = Pattern.compile("(?m)^(\\p{XDigit}{64})[ *]+(\\S+)$");
  private static final int MAX_LIST_BYTES = 32 << 20;
  private static final long MAX_FILE_BYTES = 256L << 20;
  private static final int CONNECT_MILLIS = 10_000;
  private static final int SILENCE_MILLIS = 30_000;
  private static final int ATTEMPTS = 3;
  private static final int RANGE_NOT_SATISFIABLE = 416;

  private record Listed(String path, String sha256) {}

  private final Database database;
  private final URI remoteFolder;

  /** {@code server} is where the databases' folders are, as {@code https://physionet.org/files}. */
  public Downloader(URI server, Database database) {
    if (server.getHost() == null || !String.valueOf(server.getScheme()).matches("https?")) {
      throw new BadInputException("'" + server + "' is no http or https address");
    }
    this.database = database;
    this.remoteFolder =
        URI.create(server.toString().replaceFirst("/?$", "/")).resolve(database.remoteFolder());
  }

  /** Fills, or checks and mends, the database's folder inside this one, and returns it. */
  public Path fetchInto(Path parent, Progress progress) throws IOException {
    List<Listed> files = list();
    Path folder = parent.resolve(database.folderName());
    Path working = Files.isDirectory(folder) ? folder : Path.of(folder + ".part");
    Files.createDirectories(working);
    progress.reached(0, files.size());
    for (int i = 0; i < files.size(); i++) {
      Listed listed = files.get(i);
      Path file = working.resolve(listed.path.substring(listed.path.lastIndexOf('/') + 1));
      if (!isIntact(file, listed)) {
        fetch(listed, file);
      }
      progress.reached(i + 1, files.size());
    }
    return working.equals(folder) ? folder : Files.move(working, folder);
  }

  private List<Listed> list() throws IOException {
    String text;
    try (InputStream in = body(connect(LIST, 0))) {
      text = new String(in.readNBytes(MAX_LIST_BYTES), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw failure(LIST, e, "");
    }
    List<Listed> files =
        LISTED
            .matcher(text)
            .results()
            .map(line -> new Listed(line.group(2), line.group(1)))
            .filter(listed -> database.uses(listed.path))
            .toList();
    if (files.isEmpty()) {
      throw new IOException(remoteFolder.resolve(LIST) + " lists none of the database's files");
    }
    return files;
  }

  private void fetch(Listed listed, Path file) throws IOException {
    Path partial = Path.of(file + ".part");
    for (int attempt = 1; ; attempt++) {
      try {
        append(listed.path, partial);
        if (isIntact(partial, listed)) {
          Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
          return;
        }
        Files.deleteIfExists(partial);
        throw new IOException("its checksum is not the listed one");
      } catch (IOException e) {
        if (attempt == ATTEMPTS) {
          throw failure(listed.path, e, "; run the command again to go on from here");
        }
      }
    }
  }

  private void append(String path, Path partial) throws IOException {
    long held = Files.exists(partial) ? Files.size(partial) : 0;
    HttpURLConnection connection = connect(path, held);
    if (connection.getResponseCode() == RANGE_NOT_SATISFIABLE) {
      return;
    }
    boolean resumed = connection.getResponseCode() == HttpURLConnection.HTTP_PARTIAL;
    StandardOpenOption mode =
        resumed ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING;
    long received = 0;
    try (InputStream in = body(connection);
        OutputStream out = Files.newOutputStream(partial, StandardOpenOption.CREATE, mode)) {
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        out.write(buffer, 0, count);
        received += count;
        if (received > MAX_FILE_BYTES) {
          throw new IOException("it is over " + MAX_FILE_BYTES + " bytes");
        }
      }
    }
    if (received < connection.getContentLengthLong()) {
      throw new IOException("the connection broke");
    }
  }

  private HttpURLConnection connect(String path, long fromByte) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) remoteFolder.resolve(path).toURL().openConnection();
    connection.setConnectTimeout(CONNECT_MILLIS);
    connection.setReadTimeout(SILENCE_MILLIS);
    if (fromByte > 0) {
      connection.setRequestProperty("Range", "bytes=" + fromByte + "-");
    }
    return connection;
  }

  private static InputStream body(HttpURLConnection connection) throws IOException {
    int status = connection.getResponseCode();
    if (status != HttpURLConnection.HTTP_OK && status != HttpURLConnection.HTTP_PARTIAL) {
      throw new IOException("the server answered " + status);
    }
    return connection.getInputStream();
  }

  private IOException failure(String path, IOException cause, String advice) {
    String why = cause instanceof UnknownHostException ? "the host is unknown" : cause.getMessage();
    return new IOException(
        "cannot fetch " + remoteFolder.resolve(path) + ": " + why + advice, cause);
  }

  private static boolean isIntact(Path file, Listed listed) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      Files.copy(file, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest()).equalsIgnoreCase(listed.sha256);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
