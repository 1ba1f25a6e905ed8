package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class IsolineTest {
  static Stream<String> commands() {
    return withDescendants(Isoline.commandLine())
        .map(command -> command.getCommandSpec().qualifiedName())
        .distinct();
  }

  private static Stream<CommandLine> withDescendants(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().flatMap(IsolineTest::withDescendants));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelp(String command) {
    Outcome help = Outcome.of((command + " --help").substring("isoline ".length()).split(" "));

    assertThat(help.exitCode()).isZero();
    assertThat(help.out()).contains("Usage: " + command);
  }

  @Test
  void listsTheCommandsWhenGivenNone() {
    Outcome outcome = Outcome.of();

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains("Usage: isoline", "topics");
  }

  @ParameterizedTest
  @CsvSource({
    "topcs, did you mean topics?",
    "topics --chek, did you mean --check?",
    "run kitchen, unknown service 'kitchen'",
    "topics --set topic.prefx=a, did you mean topic.prefix?",
    "topics --set topic.prefix=a/b, setting topic.prefix: 'a/b' is not",
    "topics --registry nonsense, starts with http://",
    "topics --bootstrap no-port, no-port",
    "topics --config absent.properties, absent.properties: no such file"
  })
  void answersBadUsageWithOneLineAndExitTwo(String arguments, String says) {
    Outcome outcome = Outcome.of(arguments.split(" "));

    assertThat(outcome.err()).startsWith("isoline: ").contains(says).hasLineCount(1);
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
  }
}
