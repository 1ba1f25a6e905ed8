package dev.isoline.access;

import dev.isoline.access.Credentials.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The users and tokens in force. The file is read again whenever it has changed. */
final class Accounts {
  private static final Logger LOG = LoggerFactory.getLogger(Accounts.class);

  private final @Nullable Path file;
  private String revision = "";
  private List<Entry> entries = List.of();

  Accounts(@Nullable Path file) {
    this.file = file;
    if (file != null) {
      revision = revision(file);
      entries = Credentials.read(file);
    }
  }

  boolean hasUsers() {
    return anyUser().isPresent();
  }

  Optional<Entry> named(String name) {
    return current().stream().filter(entry -> entry.name().equalsIgnoreCase(name)).findAny();
  }

  Optional<Entry> withToken(String token) {
    String hash = Credentials.tokenHash(token);
    return current().stream().filter(entry -> Digests.same(entry.hash(), hash)).findAny();
  }

  Optional<Entry> withPassword(String name, String password) {
    Optional<Entry> user = named(name).filter(entry -> !entry.token());
    // An unknown name costs one hash as well, so that timing does not tell which names exist.
    boolean matches =
        user.or(this::anyUser).filter(e -> PasswordHash.matches(password, e.hash())).isPresent();
    return matches ? user : Optional.empty();
  }

  private Optional<Entry> anyUser() {
    return current().stream().filter(entry -> !entry.token()).findFirst();
  }

  private synchronized List<Entry> current() {
    if (file != null) {
      String now = revision(file);
      if (!now.equals(revision)) {
        revision = now;
        try {
          entries = Credentials.read(file);
        } catch (IllegalArgumentException e) {
          // A typing error in the file must not sign every user out.
          LOG.error("{}; the users and tokens read before stay in force", e.getMessage());
        }
      }
    }
    return entries;
  }

  private static String revision(Path file) {
    try {
      BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
      return seen.fileKey() + " " + seen.lastModifiedTime() + " " + seen.size();
    } catch (IOException e) {
      return "unreadable";
    }
  }
}
