package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.runtime.kafka.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the alerting rules and the dashboard to what the running services publish. */
class MonitoringIT {
  private static final Path DEPLOY = Program.CHECKOUT.resolve("deploy");
  private static final Pattern SELECTOR =
      Pattern.compile("\\b((?:isoline|jvm|process)_\\w+)(?:\\{([^}]*)})?");
  private static final Pattern GROUPING = Pattern.compile("\\bby \\(([^)]*)\\)");

  @Test
  void everyQuerySelectsSeriesThatExistFromTheStart(@TempDir Path state) throws IOException {
    List<String> series = scrape(state);
    List<String> queries = new ArrayList<>(rules().findValuesAsText("expr"));
    JsonNode dashboard = new ObjectMapper().readTree(DEPLOY.resolve("dashboard.json").toFile());
    queries.addAll(dashboard.findValuesAsText("expr"));

    assertThat(queries).hasSizeGreaterThan(25);
    for (String query : queries) {
      List<MatchResult> selectors = SELECTOR.matcher(query).results().toList();
      assertThat(!selectors.isEmpty() || query.startsWith("up{")).as(query).isTrue();
      for (MatchResult selector : selectors) {
        assertThat(series).as(query).anyMatch(line -> selects(selector, labelsUsed(query), line));
      }
    }
  }

  @Test
  void theOperationsPageExplainsEveryRule() throws IOException {
    assertThat(OperationsPage.table("| Alarm |"))
        .flatMap(row -> OperationsPage.names(row.get(0)))
        .containsExactlyElementsOf(rules().findValuesAsText("alert"));
  }

  private static boolean selects(MatchResult selector, List<String> labels, String line) {
    List<String> matchers =
        selector.group(2) == null ? List.of() : List.of(selector.group(2).split(", *"));
    return line.matches(selector.group(1) + "[{ ].*")
        && matchers.stream()
            .allMatch(matcher -> matcher.startsWith("job=") || line.contains(matcher))
        && labels.stream().allMatch(label -> line.contains(label + "=\""));
  }

  /** The labels that a query groups by, but for the one that Prometheus adds. */
  private static List<String> labelsUsed(String query) {
    return GROUPING
        .matcher(query)
        .results()
        .flatMap(group -> List.of(group.group(1).split(", *")).stream())
        .filter(label -> !label.equals("instance"))
        .toList();
  }

  private static JsonNode rules() throws IOException {
    return new YAMLMapper().readTree(DEPLOY.resolve("alerts.yml").toFile());
  }

  private static List<String> scrape(Path state) {
    Cluster cluster =
        TestCluster.fresh(
            Map.of(
                "topology.state.dir",
                state.toString(),
                "optimizer.state.dir",
                state.resolve("optimizer").toString(),
                "optimizer.reference",
                "none",
                "ward.port",
                "0",
                "gateway.port",
                "0",
                "notify.pager.url",
                "http://" + Ports.LOOPBACK + ":" + Ports.free(),
                "notify.pager.canary",
                "true",
                "notify.pager.secret",
                "sixteen-or-more-characters"));
    try (var services = new RunningServices(Services.ALL, cluster, cluster.settings())) {
      return Http.get(services.healthUrl() + "/metrics").body().lines().toList();
    }
  }
}
