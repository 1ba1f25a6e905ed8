package dev.isoline.records;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.ChunkIterator;
import dev.isoline.records.internal.source.LeadChoice;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.source.StatedUnit;
import dev.isoline.records.internal.source.Timing;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The ECG leads of a file in any format that is read, as chunks timed from the record's start. Each
 * iteration streams the file anew and keeps nothing open, so there is nothing to close. Where the
 * record has a gap, the next chunk starts later.
 *
 * <p>Opening and iterating throw {@link BadInputException} for a file that cannot be read.
 */
public final class Recording implements Iterable<Chunk> {

  private final Path file;
  private final String name;
  private final Source source;
  private final List<Integer> chosen;
  private final Notes notes;
  private final Timing timing;

  private Recording(Path file, String name, Source source, List<Integer> chosen, Notes notes) {
    this.file = file;
    this.name = name;
    this.source = source;
    this.chosen = chosen;
    this.notes = notes;
    this.timing = Timing.of(file, chosen.stream().map(source.channels()::get).toList(), notes);
  }

  /** Opens a file, or a WFDB record by its name without the ending. */
  public static Recording open(Path path) {
    return open(path, ReadOptions.DEFAULT);
  }

  public static Recording open(Path path, ReadOptions options) {
    Path file = RecordFiles.locate(path);
    Notes notes = new Notes();
    Source source = RecordFiles.open(file, options, notes);
    List<Integer> chosen = LeadChoice.choose(file, source.channels(), options, notes);
    Timing timing = Timing.of(file, chosen.stream().map(source.channels()::get).toList(), notes);
    options.rateHz().ifPresent(rateHz -> timing.confirm(file, rateHz));
    Source scaled =
        StatedUnit.checked(file, source, chosen, options, notes, RecordFiles.isWfdb(file));
    return new Recording(file, RecordFiles.nameOf(file), scaled, chosen, notes);
  }

  /** The record that a file or WFDB name stands for, or the records of a folder by name. */
  public static List<Path> expand(Path fileOrNameOrFolder) {
    return expand(fileOrNameOrFolder, remark -> {});
  }

  /** The same, with a line for each file in a folder that is passed over as no ECG. */
  public static List<Path> expand(Path fileOrNameOrFolder, Consumer<String> passedOver) {
    return expand(
        fileOrNameOrFolder,
        false,
        (file, why) -> passedOver.accept(file + ": passed over: " + why));
  }

  /** The same, with each file that is passed over and why, and searching subfolders if asked. */
  public static List<Path> expand(
      Path fileOrNameOrFolder, boolean recursive, BiConsumer<Path, String> passedOver) {
    return RecordFiles.expand(fileOrNameOrFolder, recursive, passedOver);
  }

  /** The name that the record in this file has: the file's name without its ending. */
  public static String nameOf(Path file) {
    return RecordFiles.nameOf(file);
  }

  /** The file's name without its ending. */
  public String name() {
    return name;
  }

  /** The same record under another name. */
  public Recording named(String otherName) {
    return new Recording(file, otherName, source, chosen, notes);
  }

  /** The file that was opened: the header, for WFDB. */
  public Path file() {
    return file;
  }

  public double rateHz() {
    return timing.rateHz();
  }

  public List<String> leads() {
    return chosen.stream().map(source.channels()::get).map(Channel::name).toList();
  }

  /** Samples a lead from start to end, gaps included. */
  public OptionalLong sampleCount() {
    return OptionalLong.of(Math.round(source.seconds() * rateHz()));
  }

  /** What the cart that made the file measured; {@link CartReading#NONE} for other files. */
  public CartReading cartReading() {
    return source.cartReading();
  }

  /** What a user should know: choices that the reader made, and faults met in reading so far. */
  public List<String> notes() {
    return notes.toList();
  }

  /** Only the leads at these positions in {@link #leads()}. */
  public Recording withLeads(int... positions) {
    if (positions.length == 0) {
      throw new BadInputException(file, "no lead was chosen");
    }
    for (int position : positions) {
      if (position < 0 || position >= chosen.size()) {
        throw new BadInputException(file, "has no lead " + position + "; its leads are " + leads());
      }
    }
    List<Integer> fewer = Arrays.stream(positions).mapToObj(chosen::get).toList();
    return new Recording(file, name, source, fewer, notes);
  }

  @Override
  public Iterator<Chunk> iterator() {
    return new ChunkIterator(file, source.read(chosen), leads(), timing);
  }
}
