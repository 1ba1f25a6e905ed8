package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the examples of docs/integration.md as they stand there. */
final class IntegrationExamples {
  private static final String PYTHON = "/usr/bin/python3";

  private IntegrationExamples() {}

  /** The block whose first line is a comment that starts with this file name, ready to start. */
  static ProcessBuilder named(String name, Map<String, String> environment, Path folder)
      throws IOException {
    String page = Files.readString(Program.CHECKOUT.resolve("docs/integration.md"));
    Matcher block =
        Pattern.compile("(?s)```\\w+\n(# " + Pattern.quote(name) + ".*?)```").matcher(page);
    assertThat(block.find()).as("an example called %s", name).isTrue();
    String code = block.group(1);
    boolean shell = name.endsWith(".sh");
    if (shell) {
      assumeTrue(Program.succeeds("curl", "--version"), "needs curl");
    } else {
      String imports =
          String.join("\n", code.lines().filter(l -> l.matches("(from|import) .*")).toList());
      assumeTrue(
          Program.succeeds(PYTHON, "-c", imports),
          "needs Debian's python3-confluent-kafka, python3-avro and python3-requests");
    }
    Path script = Files.writeString(folder.resolve(name), code);
    var process = new ProcessBuilder(shell ? "sh" : PYTHON, script.toString());
    process.environment().putAll(environment);
    return process;
  }
}
