package dev.isoline.access;

import io.javalin.http.ContentType;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Serves the files of one folder of the class path. */
record ClasspathFiles(String prefix, String folder) implements Route.Handler {

  @Override
  public void handle(Context context, Caller caller) {
    String asked = context.path().substring(Math.min(prefix.length(), context.path().length()));
    String name = asked.isEmpty() ? "index.html" : asked;
    // Plain names only: no dot segments, no escapes, no folder listings.
    if (!name.matches("\\w[\\w./-]*\\.\\w+") || name.contains("..")) {
      throw missing();
    }
    byte[] content = read(folder + name).orElseThrow(ClasspathFiles::missing);
    String type = ContentType.mimeTypeByExtension(name.substring(name.lastIndexOf('.') + 1));
    if (type == null) {
      type = ContentType.OCTET_STREAM;
    }
    context.contentType(type.startsWith("text/") ? type + "; charset=utf-8" : type).result(content);
  }

  static Optional<byte[]> read(String name) {
    try (InputStream in = ClasspathFiles.class.getClassLoader().getResourceAsStream(name)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Refusal missing() {
    return new Refusal(404, "there is no such route or file");
  }
}
