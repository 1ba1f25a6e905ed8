package dev.isoline.ops.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.access.Caller;
import dev.isoline.access.Credentials;
import dev.isoline.access.Role;
import dev.isoline.runtime.settings.SettingException;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Edits the file that the setting {@code access.file} names. */
@Command(name = "access", description = "Add, list and remove users and tokens.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class AccessCommand {
  @Spec private CommandSpec spec;

  static final class AccessFile {
    @Option(
        names = "--file",
        required = true,
        paramLabel = "FILE",
        defaultValue = "${env:ISOLINE_ACCESS_FILE}",
        description = "The file of users and tokens. Default: ISOLINE_ACCESS_FILE.")
    Path path;
  }

  static final class Grant {
    @Parameters(paramLabel = "NAME", description = "The name that the audit trail records.")
    String name;

    @Option(
        names = "--role",
        required = true,
        paramLabel = "ROLE",
        description = "viewer, clinician or admin; for a token also device.")
    String label;

    @Option(
        names = "--units",
        split = ",",
        paramLabel = "UNIT",
        description = "Limit a viewer or clinician to these units. Default: all.")
    Set<String> units = new HashSet<>();

    Caller caller() {
      return new Caller(name, role(), units);
    }

    Role role() {
      try {
        return Role.granted(label);
      } catch (IllegalArgumentException e) {
        throw new SettingException("--role " + label + ": " + e.getMessage());
      }
    }
  }

  @Command(
      name = "add-user",
      description =
          "Add or replace a user. Reads the password from the terminal or standard input.")
  void addUser(@Mixin Grant grant, @Mixin AccessFile file) throws IOException {
    Credentials.addUser(file.path, grant.caller(), password());
    out().println("user " + grant.name + " is " + grant.role().label() + " in " + file.path);
  }

  @Command(name = "add-token", description = "Add or replace a token, and print it this once.")
  void addToken(@Mixin Grant grant, @Mixin AccessFile file) {
    out().println(Credentials.addToken(file.path, grant.caller()));
  }

  @Command(name = "list", description = "List the users and tokens.")
  void list(@Mixin AccessFile file) {
    for (Credentials.Entry entry : Credentials.read(file.path)) {
      Caller caller = entry.caller();
      String units = caller.limited() ? "  only " + String.join(",", caller.units()) : "";
      out().printf("%-5s  %-9s  %s%s%n", entry.kind(), caller.role().label(), caller.name(), units);
    }
  }

  @Command(name = "remove", description = "Remove a user or token; running servers follow at once.")
  void remove(
      @Parameters(paramLabel = "NAME", description = "The user or token.") String name,
      @Mixin AccessFile file) {
    Credentials.remove(file.path, name);
    out().println("removed " + name + " from " + file.path);
  }

  @SuppressWarnings("SystemConsoleNull") // null is how Java 17 says that there is no terminal
  private static String password() throws IOException {
    Console terminal = System.console();
    if (terminal == null) {
      String line = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
      return Objects.requireNonNullElse(line, "");
    }
    char[] password = terminal.readPassword("Password: ");
    if (password == null || !Arrays.equals(password, terminal.readPassword("Again: "))) {
      throw new SettingException("the two passwords differ");
    }
    return new String(password);
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
