package dev.isoline.records.internal.cart;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.CartReading;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.LeadNames;
import dev.isoline.records.internal.source.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The leads of one cart file, held in memory. The twelve standard leads come first and in their
 * usual order, whatever order the file has. Limb leads that the file leaves out are worked out from
 * I and II.
 */
final class CartEcg implements Source {
  /** A ten-second ECG is under 1 MB in every format. */
  static final int MAX_FILE_BYTES = 16 << 20;

  /** In all leads together: over five minutes of twelve leads at 1,000 Hz. */
  static final int MAX_SAMPLES = 4_000_000;

  static final List<String> STANDARD = List.of("I II III aVR aVL aVF V1 V2 V3 V4 V5 V6".split(" "));
  private static final int MAX_LEADS = 64;

  /** Twice each dependent limb lead, as multiples of I and II. */
  private static final Map<String, List<Integer>> LIMB_LEADS =
      Map.of(
          "III",
          List.of(-2, 2),
          "aVR",
          List.of(-1, -1),
          "aVL",
          List.of(2, -1),
          "aVF",
          List.of(-1, 2));

  private record CartLead(String name, double microvoltsPerCount, int[] counts) {}

  private final Path file;
  private final double rateHz;
  private final CartReading reading;
  private final List<CartLead> leads = new ArrayList<>();
  private int length;
  private long stored;

  CartEcg(Path file, double rateHz, CartReading reading) {
    if (!(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new BadInputException(file, "states no sampling rate");
    }
    this.file = file;
    this.rateHz = rateHz;
    this.reading = reading;
  }

  /** Refuses a number of samples before room is made for them. */
  static int checkedLength(Path file, long samples) {
    if (samples < 0 || samples > MAX_SAMPLES) {
      throw new BadInputException(file, "is damaged, or has over " + MAX_SAMPLES + " samples");
    }
    return (int) samples;
  }

  /**
   * Adds a lead, or a further stretch of one. Carts that record three leads at a time start each
   * group later than the one before.
   *
   * @param label kept only if it is a lead's name, because free text could name the patient
   */
  void add(String label, double microvoltsPerCount, long firstSample, int[] counts) {
    String name = leadName(label);
    if (!(Math.abs(microvoltsPerCount) > 0 && Double.isFinite(microvoltsPerCount))) {
      throw new BadInputException(file, "states no scale for lead " + name);
    }
    int first = checkedLength(file, firstSample);
    Optional<CartLead> earlier =
        find(name).filter(lead -> lead.microvoltsPerCount == microvoltsPerCount);
    int[] before = earlier.map(CartLead::counts).orElse(new int[0]);
    int end = Math.max(before.length, first + counts.length);
    stored = checkedLength(file, stored + end);
    int[] all = padded(before, 0, end);
    System.arraycopy(counts, 0, all, first, counts.length);
    earlier.ifPresent(leads::remove);
    leads.add(new CartLead(name, microvoltsPerCount, all));
    length = Math.max(length, end);
    if (leads.size() > MAX_LEADS) {
      throw new BadInputException(file, "has over " + MAX_LEADS + " leads");
    }
  }

  /** Call this after the last lead was added. */
  Source finish() {
    if (length == 0) {
      throw new BadInputException(file, "holds no samples");
    }
    find("I").ifPresent(one -> find("II").ifPresent(two -> addLimbLeads(one, two)));
    leads.sort(
        Comparator.comparingInt(lead -> Math.floorMod(STANDARD.indexOf(lead.name), MAX_LEADS)));
    return this;
  }

  @Override
  public List<Channel> channels() {
    return leads.stream().map(lead -> new Channel(lead.name, rateHz, "uV", "")).toList();
  }

  @Override
  public double seconds() {
    return length / rateHz;
  }

  @Override
  public CartReading cartReading() {
    return reading;
  }

  @Override
  public Pass read(List<Integer> channels) {
    List<CartLead> chosen = channels.stream().map(leads::get).toList();
    Iterator<Integer> starts =
        Stream.iterate(0, from -> from < length, from -> from + Block.SAMPLES).iterator();
    return () -> starts.hasNext() ? block(chosen, starts.next()) : null;
  }

  private Block block(List<CartLead> chosen, int from) {
    int to = Math.min(length, from + Block.SAMPLES);
    return new Block(
        from / rateHz,
        (to - from) / rateHz,
        chosen.stream().mapToDouble(CartLead::microvoltsPerCount).toArray(),
        chosen.stream().map(lead -> padded(lead.counts, from, to)).toArray(int[][]::new));
  }

  private void addLimbLeads(CartLead one, CartLead two) {
    if (one.microvoltsPerCount != two.microvoltsPerCount) {
      return;
    }
    LIMB_LEADS.forEach(
        (name, weights) -> {
          if (find(name).isEmpty()) {
            int[] counts = new int[Math.min(one.counts.length, two.counts.length)];
            Arrays.setAll(
                counts,
                i ->
                    one.counts[i] == Chunk.MISSING || two.counts[i] == Chunk.MISSING
                        ? Chunk.MISSING
                        : weights.get(0) * one.counts[i] + weights.get(1) * two.counts[i]);
            leads.add(new CartLead(name, one.microvoltsPerCount / 2, counts));
          }
        });
  }

  private Optional<CartLead> find(String name) {
    return leads.stream().filter(lead -> lead.name.equals(name)).findFirst();
  }

  private String leadName(String label) {
    String name = label.strip().replaceFirst("(?i)^lead[ _]+", "");
    return STANDARD.stream()
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .orElse(
            name.length() < 16 && (LeadNames.isOnlyALead(name) || name.matches("[XYZ]|-aVR"))
                ? name
                : "signal " + leads.size());
  }

  private static int[] padded(int[] counts, int from, int to) {
    int[] part = new int[to - from];
    Arrays.setAll(part, i -> from + i < counts.length ? counts[from + i] : Chunk.MISSING);
    return part;
  }
}
