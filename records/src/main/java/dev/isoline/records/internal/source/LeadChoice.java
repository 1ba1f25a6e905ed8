package dev.isoline.records.internal.source;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Picks a file's channels: those asked for, or else its ECG leads. */
public final class LeadChoice {

  private final Path file;
  private final List<Channel> channels;

  private LeadChoice(Path file, List<Channel> channels) {
    this.file = file;
    this.channels = channels;
  }

  /** Positions among the channels. Whatever is left out unasked is noted. */
  public static List<Integer> choose(
      Path file, List<Channel> channels, ReadOptions options, Notes notes) {
    if (channels.isEmpty()) {
      throw new BadInputException(file, "holds no signals");
    }
    LeadChoice choice = new LeadChoice(file, channels);
    List<Integer> chosen =
        options.leads().isEmpty() ? choice.ecgLeads(notes) : choice.named(options.leads());
    chosen.forEach(position -> choice.check(channels.get(position), options, notes));
    return chosen;
  }

  private List<Integer> ecgLeads(Notes notes) {
    List<Integer> leads = where(channel -> mayBeEcg(channel) && LeadNames.isEcg(channel.name()));
    if (leads.isEmpty()) {
      leads = where(channel -> LeadNames.isEcg(channel.name()) && !channel.defect().isEmpty());
    }
    boolean named = !leads.isEmpty();
    if (!named) {
      leads = where(LeadChoice::mayBeEcg);
    }
    if (leads.isEmpty()) {
      throw new BadInputException(
          file, "has no ECG lead among its signals (" + all() + "); --leads takes any of them");
    }
    List<Integer> taken = leads.subList(0, Math.min(leads.size(), Chunk.MAX_LEADS));
    List<String> others =
        IntStream.range(0, channels.size())
            .filter(position -> !taken.contains(position))
            .mapToObj(position -> described(channels.get(position)))
            .toList();
    if (!others.isEmpty() || (!named && taken.size() > 1)) {
      notes.add(
          (named ? "taking " : "no signal is named as ECG; taking ")
              + (taken.size() < leads.size() ? "the first " + taken.size() + " leads, " : "")
              + Texts.listed(taken.stream().map(channels::get).map(Channel::name).toList())
              + (others.isEmpty() ? "" : "; leaving out " + Texts.listed(others))
              + " (--leads chooses others)");
    }
    return List.copyOf(taken);
  }

  private static boolean mayBeEcg(Channel channel) {
    return channel.defect().isEmpty()
        && !LeadNames.isOtherSignal(channel.name())
        && (channel.unit().isEmpty() || channel.voltageUnit().isPresent());
  }

  private List<Integer> named(List<String> wanted) {
    if (wanted.size() > Chunk.MAX_LEADS) {
      throw new BadInputException(
          file, wanted.size() + " leads were asked for; the most is " + Chunk.MAX_LEADS);
    }
    // In a file whose signals are called 1 and 2, "0,1" is two positions, not one and a name.
    boolean positions =
        wanted.stream().allMatch(this::isPosition)
            && !wanted.stream().allMatch(word -> withName(word).size() == 1);
    List<Integer> chosen = new ArrayList<>();
    for (String word : wanted) {
      int position = positions ? Integer.parseInt(word.strip()) : find(word);
      if (chosen.contains(position)) {
        throw new BadInputException(file, "lead " + Texts.quoted(word) + " was asked for twice");
      }
      chosen.add(position);
    }
    return List.copyOf(chosen);
  }

  private int find(String word) {
    List<Integer> matches = withName(word);
    if (matches.isEmpty() && isPosition(word)) {
      return Integer.parseInt(word.strip());
    }
    if (matches.isEmpty() && !word.strip().matches("\\d+")) {
      matches = where(channel -> LeadNames.bare(channel.name()).equals(LeadNames.bare(word)));
    }
    if (matches.size() != 1) {
      String fault = matches.isEmpty() ? "has no lead " : "has several leads called ";
      throw new BadInputException(file, fault + Texts.quoted(word) + "; its signals are " + all());
    }
    return matches.get(0);
  }

  private List<Integer> withName(String word) {
    return where(channel -> channel.name().equalsIgnoreCase(word.strip()));
  }

  private boolean isPosition(String word) {
    return word.strip().matches("\\d{1,6}") && Integer.parseInt(word.strip()) < channels.size();
  }

  private void check(Channel channel, ReadOptions options, Notes notes) {
    if (!channel.defect().isEmpty()) {
      throw new BadInputException(file, "lead " + channel.name() + " " + channel.defect());
    }
    VoltageUnit stated = channel.voltageUnit().orElse(null);
    if (stated != null && options.countsPerMillivolt().isPresent()) {
      throw new BadInputException(file, "states its own scale, so --gain does not apply");
    }
    if (stated == null && !channel.unit().isEmpty()) {
      notes.add(described(channel) + " is no voltage; its amplitudes mean nothing as an ECG");
    }
  }

  private List<Integer> where(Predicate<Channel> test) {
    return IntStream.range(0, channels.size())
        .filter(position -> test.test(channels.get(position)))
        .boxed()
        .toList();
  }

  private String all() {
    return Texts.listed(
        IntStream.range(0, channels.size())
            .mapToObj(position -> position + " = " + described(channels.get(position)))
            .toList());
  }

  private static String described(Channel channel) {
    if (!channel.defect().isEmpty()) {
      return channel.name() + " (" + channel.defect() + ")";
    }
    boolean voltage = channel.unit().isEmpty() || channel.voltageUnit().isPresent();
    return channel.name() + (voltage ? "" : " (" + Texts.shortened(channel.unit(), 16) + ")");
  }
}
