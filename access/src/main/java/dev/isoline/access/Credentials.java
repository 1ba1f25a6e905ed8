package dev.isoline.access;

import dev.isoline.runtime.settings.SettingException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The file of users and tokens: a line {@code format 1}, then {@code user|token NAME ROLE HASH}. In
 * {@code format 2} a line may end in the units, with commas. It holds no password and no token.
 * Whatever is wrong is a {@link SettingException} that names the file and the cause.
 */
public final class Credentials {
  public static final int MIN_PASSWORD_LENGTH = 12;

  private static final String FORMAT_LINE = "format 1";
  private static final String FORMAT_LINE_WITH_UNITS = "format 2";
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._@-]{0,79}");
  private static final Pattern TOKEN_HASH = Pattern.compile("sha256:[0-9a-f]{64}");

  /** One user or token. */
  public record Entry(boolean token, Caller caller, String hash) {
    public Entry {
      String name = caller.name();
      if (!NAME.matcher(name).matches()) {
        throw new SettingException("a name is 1 to 80 letters, digits or . _ @ -");
      }
      if (name.equalsIgnoreCase(Caller.LOCAL.name())
          || name.equalsIgnoreCase(Caller.ANONYMOUS.name())) {
        throw new SettingException("the name " + name + " is reserved");
      }
      if (!(token ? TOKEN_HASH : PasswordHash.FORM).matcher(hash).matches()) {
        throw new SettingException("the hash of " + name + " is damaged");
      }
      if (!token && caller.role() == Role.DEVICE) {
        throw new SettingException("the role device is for tokens only");
      }
    }

    public String kind() {
      return token ? "token" : "user";
    }

    public String name() {
      return caller.name();
    }

    String line() {
      String units = String.join(",", caller.units());
      return String.join(" ", kind(), name(), caller.role().label(), hash, units).strip();
    }
  }

  private Credentials() {}

  /** Adds a user, or replaces the entry of that name. */
  public static void addUser(Path file, Caller user, String password) {
    addUser(file, user, password, PasswordHash.ROUNDS);
  }

  /** The same, for every unit. */
  public static void addUser(Path file, String name, Role role, String password) {
    addUser(file, new Caller(name, role), password);
  }

  static void addUser(Path file, Caller user, String password, int rounds) {
    if (password.length() < MIN_PASSWORD_LENGTH) {
      throw new SettingException(
          "a password needs at least " + MIN_PASSWORD_LENGTH + " characters");
    }
    put(file, new Entry(false, user, PasswordHash.of(password, rounds)));
  }

  /** Adds a token, or replaces the entry of that name. The token cannot be shown again. */
  public static String addToken(Path file, Caller holder) {
    String token = "isoline_" + Digests.random(32);
    put(file, new Entry(true, holder, tokenHash(token)));
    return token;
  }

  /** The same, for every unit. */
  public static String addToken(Path file, String name, Role role) {
    return addToken(file, new Caller(name, role));
  }

  public static void remove(Path file, String name) {
    List<Entry> entries = new ArrayList<>(read(file));
    if (!entries.removeIf(entry -> entry.name().equalsIgnoreCase(name))) {
      throw new SettingException(file + ": no user or token is called " + name);
    }
    write(file, entries);
  }

  public static List<Entry> read(Path file) {
    List<Entry> entries = new ArrayList<>();
    List<String> lines = lines(file);
    boolean formatSeen = false;
    for (int index = 0; index < lines.size(); index++) {
      String line = lines.get(index).replace("\uFEFF", "").strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      try {
        if (formatSeen) {
          entries.add(parse(line, entries));
        } else if (!line.equals(FORMAT_LINE) && !line.equals(FORMAT_LINE_WITH_UNITS)) {
          throw new SettingException("expected '" + FORMAT_LINE + "'");
        }
        formatSeen = true;
      } catch (IllegalArgumentException e) {
        throw new SettingException(file + ", line " + (index + 1) + ": " + e.getMessage());
      }
    }
    return List.copyOf(entries);
  }

  /** A token is 256 random bits, so a quick hash is enough. */
  static String tokenHash(String token) {
    return "sha256:" + Digests.sha256(token);
  }

  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (NoSuchFileException e) {
      throw new SettingException(file + ": no such file; 'isoline access' makes it");
    } catch (CharacterCodingException e) {
      throw new SettingException(file + ": not UTF-8 text");
    } catch (IOException e) {
      throw new SettingException(file + ": cannot be read (" + e + ")");
    }
  }

  private static Entry parse(String line, List<Entry> earlier) {
    String[] words = line.split("\\s+");
    if (words.length < 4 || words.length > 5 || !List.of("user", "token").contains(words[0])) {
      throw new SettingException("expected 'user|token NAME ROLE HASH [UNITS]'");
    }
    if (earlier.stream().anyMatch(entry -> entry.name().equalsIgnoreCase(words[1]))) {
      throw new SettingException(words[1] + " stands twice");
    }
    Set<String> units = words.length == 4 ? Set.of() : Set.copyOf(List.of(words[4].split(",", -1)));
    return new Entry(
        words[0].equals("token"), new Caller(words[1], Role.granted(words[2]), units), words[3]);
  }

  private static void put(Path file, Entry added) {
    List<Entry> entries = new ArrayList<>(Files.exists(file) ? read(file) : List.of());
    entries.removeIf(entry -> entry.name().equalsIgnoreCase(added.name()));
    entries.add(added);
    write(file, entries);
  }

  /** A running server sees the old file or the new one. A new file is for its owner alone. */
  private static void write(Path file, List<Entry> entries) {
    // A file without units stays in the format that release 0.1.0 reads.
    boolean units = entries.stream().anyMatch(entry -> entry.caller().limited());
    List<String> lines = new ArrayList<>(List.of(units ? FORMAT_LINE_WITH_UNITS : FORMAT_LINE));
    entries.forEach(entry -> lines.add(entry.line()));
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Path draft = Files.createTempFile(Files.createDirectories(target.getParent()), "access", "");
      try {
        Files.write(draft, lines);
        keepOwnership(target, draft);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new SettingException(file + ": cannot be written (" + e + ")");
    }
  }

  /** The service may run as another user than the one who edits the file. */
  private static void keepOwnership(Path target, Path draft) throws IOException {
    var view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    if (view != null && Files.exists(target)) {
      var old = Files.getFileAttributeView(target, PosixFileAttributeView.class).readAttributes();
      view.setPermissions(old.permissions());
      view.setGroup(old.group());
      view.setOwner(old.owner());
    }
  }
}
