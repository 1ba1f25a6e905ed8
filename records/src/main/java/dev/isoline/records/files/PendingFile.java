package dev.isoline.records.files;

import dev.isoline.records.BadInputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A file that gets its name only when it is whole, so a failure spoils no earlier result. */
final class PendingFile {

  private final Path file;
  private final Path partial;
  private final OutputStream out;
  private boolean done;

  PendingFile(Path file) {
    this.file = file;
    this.partial = Path.of(file + ".part");
    Path folder = file.resolveSibling("");
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      this.out = new BufferedOutputStream(Files.newOutputStream(partial), 1 << 16);
    } catch (FileAlreadyExistsException e) {
      throw new BadInputException(folder, "is a file, not a folder to write to");
    } catch (IOException e) {
      throw new BadInputException(file, e);
    }
  }

  void write(CharSequence text) {
    write(text.toString().getBytes(StandardCharsets.UTF_8));
  }

  void write(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Gives the file its name, unless it was discarded. */
  void finish() {
    if (done) {
      return;
    }
    try {
      out.close();
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      done = true;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void discard() {
    done = true;
    try (out) {
      Files.deleteIfExists(partial);
    } catch (IOException e) {
      // The caller is already reporting the failure that made it give up.
    }
  }

  private UncheckedIOException failure(IOException cause) {
    discard();
    return new UncheckedIOException("cannot write " + file + ": " + cause.getMessage(), cause);
  }
}
