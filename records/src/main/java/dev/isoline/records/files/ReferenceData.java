package dev.isoline.records.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Where PhysioNet's recordings are looked for. */
public final class ReferenceData {

  private ReferenceData() {}

  /** The folder of a database such as {@code qtdb}, in the first place that has it. */
  public static Optional<Path> find(String database) {
    return places().stream()
        .map(place -> place.resolve(database))
        .filter(Files::isDirectory)
        .findFirst();
  }

  /** {@code $ISOLINE_DATA}, {@code ../shared/data} beside the checkout, the download folder. */
  public static List<Path> places() {
    List<Path> places = new ArrayList<>();
    variable("ISOLINE_DATA").ifPresent(places::add);
    Path checkout = Path.of(System.getProperty("isoline.root", "")).toAbsolutePath();
    places.add(checkout.resolve("../shared/data").normalize());
    places.add(downloadFolder());
    return places;
  }

  /** The folder that {@code isoline download} fills. */
  public static Path downloadFolder() {
    return variable("XDG_DATA_HOME")
        .orElseGet(() -> Path.of(System.getProperty("user.home"), ".local", "share"))
        .resolve("isoline");
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(text -> !text.isBlank()).map(Path::of);
  }
}
