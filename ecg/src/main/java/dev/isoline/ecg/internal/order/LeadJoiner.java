package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the leads of a device that sends a message for each, and passes other chunks through. */
final class LeadJoiner {

  /** Two stamps that are each off by 100 ms. */
  private static final long JITTER_MICROS = 200_000;

  /** A lead is waited for until the others are this far ahead. It then counts as missing. */
  private static final long PATIENCE_MICROS = 3 * Packets.SECOND;

  /** A lead that has not come for this long is no longer waited for. */
  private static final long GONE_MICROS = 30 * Packets.SECOND;

  /** A longer first chunk is not held back to see whether other leads follow. */
  private static final long MAX_HELD_MICROS = 10 * Packets.SECOND;

  private static final int MAX_GROUPS = 200;

  /** The parts that cover the same time, oldest group first. */
  private final List<List<Chunk>> groups = new ArrayList<>();

  private List<String> leads = List.of();

  /** Whether the leads are known, which they are once one of them has come twice. */
  private boolean settled;

  private boolean sameStamps;
  private long lastStartMicros;
  private long incompleteMicros;

  LeadJoiner() {}

  LeadJoiner(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      groups.add(Packets.readAll(in));
    }
    leads = in.readStrings();
    settled = in.readBoolean();
    sameStamps = in.readBoolean();
    lastStartMicros = in.readLong();
    incompleteMicros = in.readLong();
  }

  void save(StateWriter out) {
    out.writeInt(groups.size());
    groups.forEach(group -> Packets.writeAll(group, out));
    out.writeStrings(leads).writeBoolean(settled).writeBoolean(sameStamps);
    out.writeLong(lastStartMicros).writeLong(incompleteMicros);
  }

  /**
   * With no device name, only single leads are joined: two chunks of several leads each are more
   * likely two devices.
   */
  void accept(Chunk chunk, boolean named, Consumer<Chunk> next) {
    boolean single = chunk.leads().size() == 1;
    if ((!single && !named) || (groups.isEmpty() && settled && chunk.leads().equals(leads))) {
      lastStartMicros = chunk.startMicros();
      next.accept(chunk);
      return;
    }
    List<Chunk> group = groupFor(chunk);
    if (!leads.containsAll(chunk.leads())) {
      learnLeads(chunk, group != null, next);
      settled |= group == null && (!single || Packets.micros(chunk) > MAX_HELD_MICROS);
    } else if (group == null) {
      settled = true;
    }
    if (group == null || !groups.contains(group)) {
      group = new ArrayList<>();
      groups.add(group);
    }
    group.add(chunk);
    for (List<Chunk> open : List.copyOf(groups)) {
      long behindMicros = chunk.startMicros() - open.get(0).endMicros();
      // A group far behind is backfill, which comes at its own pace.
      boolean overdue =
          behindMicros >= PATIENCE_MICROS
              && behindMicros < 2 * PATIENCE_MICROS + Packets.micros(chunk);
      if ((settled && leadsIn(open).containsAll(leads)) || overdue || groups.size() > MAX_GROUPS) {
        release(open, next);
      }
    }
  }

  boolean isEmpty() {
    return groups.isEmpty();
  }

  void finish(Consumer<Chunk> next) {
    List.copyOf(groups).forEach(group -> release(group, next));
  }

  /** A new lead is one more if it covers the same time as the others, and else replaces them. */
  private void learnLeads(Chunk chunk, boolean joinsAGroup, Consumer<Chunk> next) {
    boolean beside =
        joinsAGroup
            || (settled
                && Math.abs(chunk.startMicros() - lastStartMicros) < Packets.micros(chunk) / 2);
    if (beside
        && Collections.disjoint(leads, chunk.leads())
        && leads.size() + chunk.leads().size() <= Chunk.MAX_LEADS) {
      List<String> more = new ArrayList<>(leads);
      more.addAll(chunk.leads());
      leads = List.copyOf(more);
    } else {
      finish(next);
      leads = chunk.leads();
      settled = false;
    }
  }

  /** The group with the very stamp, or else the oldest that is close enough. */
  private @Nullable List<Chunk> groupFor(Chunk chunk) {
    long halfMicros = Packets.micros(chunk) / 2;
    long allowedMicros = sameStamps ? Math.min(JITTER_MICROS, halfMicros) : JITTER_MICROS;
    List<Chunk> close = null;
    for (List<Chunk> group : groups) {
      Chunk first = group.get(0);
      long offMicros = Math.abs(first.startMicros() - chunk.startMicros());
      if (offMicros <= allowedMicros
          && first.length() == chunk.length()
          && first.rateHz() == chunk.rateHz()
          && Collections.disjoint(leadsIn(group), chunk.leads())) {
        if (offMicros == 0) {
          return group;
        }
        close = close == null ? group : close;
      }
    }
    return close;
  }

  private void release(List<Chunk> group, Consumer<Chunk> next) {
    groups.remove(group);
    Chunk first = group.get(0);
    List<String> present = leadsIn(group);
    incompleteMicros = present.containsAll(leads) ? 0 : incompleteMicros + Packets.micros(first);
    if (incompleteMicros >= GONE_MICROS) {
      leads = leads.stream().filter(present::contains).toList();
      incompleteMicros = 0;
    }
    sameStamps =
        group.size() > 1
            && group.stream().allMatch(part -> part.startMicros() == first.startMicros());
    lastStartMicros = first.startMicros();
    boolean whole = group.size() == 1 && (present.equals(leads) || !leads.containsAll(present));
    next.accept(whole ? first : joined(group));
  }

  private Chunk joined(List<Chunk> group) {
    Chunk first = group.get(0);
    int[][] counts = new int[leads.size()][];
    Arrays.fill(counts, Packets.missing(first.length()));
    double[] scales = new double[leads.size()];
    Arrays.fill(scales, 1);
    for (Chunk part : group) {
      for (int lead = 0; lead < part.leads().size(); lead++) {
        int place = leads.indexOf(part.leads().get(lead));
        if (place >= 0) {
          counts[place] = part.counts()[lead];
          scales[place] = part.microvoltsPerCount()[lead];
        }
      }
    }
    return new Chunk(first.startMicros(), first.rateHz(), leads, scales, counts);
  }

  private static List<String> leadsIn(List<Chunk> group) {
    return group.stream().flatMap(part -> part.leads().stream()).toList();
  }
}
