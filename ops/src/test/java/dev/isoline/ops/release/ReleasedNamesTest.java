package dev.isoline.ops.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.isoline.ops.Isoline;
import dev.isoline.ops.Outcome;
import dev.isoline.ops.Program;
import dev.isoline.ops.internal.command.SettingOptions;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.WfdbWriter;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.api.OpenApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Every name that a script or another system could use in 0.1.0 is still there. */
class ReleasedNamesTest {

  @Test
  void flags() throws IOException {
    List<String> today = new ArrayList<>();
    addFlags(Isoline.commandLine(), today);

    assertThat(released("flags")).isSubsetOf(today);
  }

  @Test
  void settings() throws IOException {
    assertThat(released("settings"))
        .isSubsetOf(SettingOptions.allSettings().stream().map(setting -> setting.key()).toList());
  }

  @Test
  void topics() throws IOException {
    assertThat(released("topics")).isSubsetOf(Topic.ALL.stream().map(Topic::baseName).toList());
  }

  /** The ward's own tests hold its answers to this description. */
  @Test
  void routesAndTheirFields() throws IOException {
    JsonNode api = new YAMLMapper().readTree(OpenApi.text());
    List<String> today = new ArrayList<>();
    for (var path : api.get("paths").properties()) {
      path.getValue().fieldNames().forEachRemaining(verb -> today.add(verb + " " + path.getKey()));
    }
    for (var schema : api.at("/components/schemas").properties()) {
      schema
          .getValue()
          .path("properties")
          .fieldNames()
          .forEachRemaining(field -> today.add(schema.getKey() + " " + field));
    }

    assertThat(released("routes")).isSubsetOf(today);
  }

  @Test
  void columnsKeepTheirPlaces(@TempDir Path folder) throws IOException {
    Path record = WfdbWriter.write(folder.resolve("r"), new Simulator(1).nextSeconds(20));
    Outcome.of("analyze", record.toString(), "--out", folder.resolve("out").toString());

    for (String line : released("columns")) {
      String[] fileAndColumns = line.split(" ");
      assertThat(Files.readAllLines(folder.resolve("out/r." + fileAndColumns[0])).get(0) + ",")
          .startsWith(fileAndColumns[1] + ",");
    }
  }

  private static void addFlags(CommandLine command, List<String> flags) {
    var spec = command.getCommandSpec();
    spec.optionsMap().keySet().forEach(flag -> flags.add(spec.qualifiedName() + " " + flag));
    command.getSubcommands().values().forEach(subcommand -> addFlags(subcommand, flags));
  }

  /** One name for each word after a line's colon, with what stands before the colon in front. */
  private static List<String> released(String kind) throws IOException {
    List<String> names = new ArrayList<>();
    Path file = Program.CHECKOUT.resolve("ops/src/test/released/0.1.0/" + kind + ".txt");
    for (String line : Files.readAllLines(file)) {
      int colon = line.indexOf(": ");
      if (colon < 0) {
        names.add(line);
      } else {
        for (String word : line.substring(colon + 2).split(" ")) {
          names.add(line.substring(0, colon) + " " + word);
        }
      }
    }
    assertThat(names).isNotEmpty();
    return names;
  }
}
