package dev.isoline.ward.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Window;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** The API's description, with the declared kinds, statuses and quantities filled in. */
public final class OpenApi {
  private OpenApi() {}

  public static String text() {
    List<Quantity> all = List.of(Quantity.values());
    try (InputStream in = OpenApi.class.getResourceAsStream("/dev/isoline/ward/openapi.yaml")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8)
          .replace("ALERT_KINDS", names(Alert.Kind.values()))
          .replace("STATUSES", names(Window.Status.values()))
          .replace("ALL_QUANTITIES: {}", properties(all))
          .replace("ALL_QUANTITIES", fields(all))
          .replace("CODED_QUANTITIES: {}", properties(Quantity.CODED))
          .replace("CODED_QUANTITIES", fields(Quantity.CODED));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String names(Enum<?>[] symbols) {
    return Stream.of(symbols).map(Enum::name).collect(joining(", ")).toLowerCase(Locale.ROOT);
  }

  private static String fields(List<Quantity> quantities) {
    return quantities.stream().map(Quantity::field).collect(joining(", "));
  }

  private static String properties(List<Quantity> quantities) {
    return quantities.stream()
        .map(
            each ->
                "%s: {type: [number, \"null\"], description: \"%s (%s)\"}"
                    .formatted(each.field(), each.title(), each.unit()))
        .collect(joining("\n        "));
  }
}
