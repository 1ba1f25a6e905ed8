package dev.isoline.records.internal.cart;

import dev.isoline.records.BadInputException;
import dev.isoline.records.CartReading;
import dev.isoline.records.internal.source.LeadCodes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * SCP-ECG (EN 1064), versions 1 and 2. A writer may subtract a reference beat from the rhythm, thin
 * out what lies between the QRS complexes, take differences and pack them with Huffman codes. These
 * are undone in the reverse order.
 */
final class Scp {
  private static final int HUFFMAN = 2;
  private static final int LEADS = 3;
  private static final int BEAT_PLACES = 4;
  private static final int REFERENCE_BEAT = 5;
  private static final int RHYTHM = 6;
  private static final int MEASUREMENTS = 7;

  /** Samples from 0, without the last. */
  private record Zone(long from, long to) {}

  /** A stretch from which the reference beat was subtracted, and its sample that met the first. */
  private record Subtraction(Zone zone, long firstOfReference) {}

  /** Section 5 or 6, still packed. */
  private record Packed(
      int nanovolts, int stepMicros, int differences, boolean bimodal, List<CartBytes> leads) {
    static Packed of(CartBytes in, int leadCount) {
      var packed = new Packed(in.u16(), in.u16(), in.u8(), in.u8() == 1, new ArrayList<>());
      CartBytes lengths = in.take(2L * leadCount);
      while (lengths.remaining() > 0) {
        packed.leads.add(in.take(lengths.u16()));
      }
      if (packed.stepMicros == 0 || packed.differences > 2) {
        throw in.refusal("is damaged: it states no sampling interval, or an unknown encoding");
      }
      return packed;
    }
  }

  private final Path file;
  private final ScpSections sections;
  private final Optional<ScpHuffman> huffman;
  private final List<Subtraction> subtractions = new ArrayList<>();
  private final List<Zone> keptWhole = new ArrayList<>();

  private Scp(Path file, Notes notes) {
    this.file = file;
    this.sections = new ScpSections(file, notes);
    this.huffman = sections.find(HUFFMAN).map(ScpHuffman::new);
  }

  static Source read(Path file, Notes notes) {
    return new Scp(file, notes).decode();
  }

  private Source decode() {
    CartBytes leads = sections.get(LEADS, "list of leads");
    int count = leads.u8();
    boolean subtracted = (leads.u8() & 1) == 1;
    Packed rhythm = Packed.of(sections.get(RHYTHM, "rhythm"), count);
    Packed reference = rhythm;
    int referenceLength = 0;
    if (subtracted || rhythm.bimodal) {
      reference = Packed.of(sections.get(REFERENCE_BEAT, "reference beat"), count);
      referenceLength =
          CartEcg.checkedLength(
              file, readBeatPlaces(rhythm.bimodal) * 1000L / reference.stepMicros);
    }
    int thinning = rhythm.stepMicros / reference.stepMicros;
    if (rhythm.stepMicros % reference.stepMicros != 0 || (thinning > 1 && !rhythm.bimodal)) {
      throw new BadInputException(file, "has a rhythm and a reference beat whose rates do not fit");
    }
    // The two may differ in scale, and their common divisor loses nothing of either.
    int nanovolts =
        Math.max(
            1,
            BigInteger.valueOf(rhythm.nanovolts)
                .gcd(BigInteger.valueOf(reference.nanovolts))
                .intValue());
    var ecg =
        new CartEcg(
            file,
            1e6 / reference.stepMicros,
            sections.find(MEASUREMENTS).map(Scp::reading).orElse(CartReading.NONE));
    for (int lead = 0; lead < count; lead++) {
      // The standard counts samples from 1, but some carts start at 0.
      long first = leads.u32();
      long last = leads.u32();
      var span =
          new Zone(
              Math.max(0, first - 1),
              Math.max(0, first - 1) + CartEcg.checkedLength(file, last - first + 1));
      int[] samples =
          thinning > 1
              ? unthinned(rhythm, lead, span, thinning)
              : unpack(rhythm, lead, (int) (span.to - span.from));
      Arrays.setAll(samples, i -> samples[i] * (rhythm.nanovolts / nanovolts));
      if (subtracted) {
        addBeats(
            samples,
            span,
            unpack(reference, lead, referenceLength),
            reference.nanovolts / nanovolts);
      }
      ecg.add(
          LeadCodes.name(leads.u8()).orElse(""),
          rhythm.nanovolts == 0 ? 0 : nanovolts / 1000.0,
          span.from,
          samples);
    }
    return ecg.finish();
  }

  /** Reads section 4, and returns the length of the reference beat in milliseconds. */
  private int readBeatPlaces(boolean bimodal) {
    CartBytes in = sections.get(BEAT_PLACES, "places of beats");
    int lengthMillis = in.u16();
    int referencePoint = in.u16() - 1;
    int beats = in.u16();
    for (int beat = 0; beat < beats; beat++) {
      boolean isOfReferenceType = in.u16() == 0;
      long first = in.u32();
      long point = in.u32();
      long last = in.u32();
      if (isOfReferenceType && first > 0 && last >= first) {
        subtractions.add(
            new Subtraction(new Zone(first - 1, last), referencePoint - (point - first)));
      }
    }
    CartEcg.checkedLength(
        file, subtractions.stream().mapToLong(s -> s.zone.to - s.zone.from).sum());
    for (int beat = 0; beat < beats && bimodal; beat++) {
      keptWhole.add(new Zone(in.u32() - 1, in.u32()));
    }
    return lengthMillis;
  }

  private int[] unpack(Packed packed, int lead, int count) {
    CartBytes bytes = packed.leads.get(lead).copy();
    int[] values =
        huffman.isPresent() ? huffman.get().decode(bytes, count) : bytes.take(2L * count).samples();
    for (int i = packed.differences; i < count && packed.differences > 0; i++) {
      values[i] =
          (short)
              (values[i]
                  + (packed.differences == 1 ? values[i - 1] : 2 * values[i - 1] - values[i - 2]));
    }
    return values;
  }

  /** Outside the protected zones each value is the mean of several samples; lines join them. */
  private int[] unthinned(Packed rhythm, int lead, Zone span, int thinning) {
    int length = (int) (span.to - span.from);
    var whole = new BitSet(length);
    for (Zone zone : keptWhole) {
      if (zone.from < span.to && zone.to > Math.max(span.from, zone.from)) {
        whole.set(
            (int) Math.max(0, zone.from - span.from), (int) Math.min(length, zone.to - span.from));
      }
    }
    DoubleStream.Builder centres = DoubleStream.builder();
    for (int at = 0;
        at < length && (whole.get(at) || at + thinning <= length || at < whole.length()); ) {
      int width = whole.get(at) ? 1 : thinning;
      if (width > 1 && !whole.get(at, at + width).isEmpty()) {
        throw new BadInputException(
            file, "is SCP-ECG with bimodal compression in uneven zones, which is not read");
      }
      centres.add(at + (width - 1) / 2.0);
      at += width;
    }
    double[] places = centres.build().toArray();
    int[] values = unpack(rhythm, lead, places.length);
    int[] samples = new int[length];
    for (int i = 0, left = 0; i < length && values.length > 1; i++) {
      left += left + 2 < places.length && places[left + 1] <= i ? 1 : 0;
      double share =
          Math.max(0, Math.min(1, (i - places[left]) / (places[left + 1] - places[left])));
      samples[i] = (int) Math.round(values[left] + share * (values[left + 1] - values[left]));
    }
    return samples;
  }

  private void addBeats(int[] samples, Zone span, int[] beat, int factor) {
    for (Subtraction subtraction : subtractions) {
      for (long at = Math.max(span.from, subtraction.zone.from);
          at < Math.min(span.to, subtraction.zone.to);
          at++) {
        long inBeat = subtraction.firstOfReference + at - subtraction.zone.from;
        samples[(int) (at - span.from)] +=
            inBeat >= 0 && inBeat < beat.length ? factor * beat[(int) inBeat] : 0;
      }
    }
  }

  /** Section 7: the marks of the reference beat, then rates and QTc, which old files lack. */
  private static CartReading reading(CartBytes in) {
    int blocks = in.u8();
    int spikes = in.u8();
    double rrMillis = time(in);
    if (blocks == 0 || in.skip(2).remaining() < 16) {
      return CartReading.NONE;
    }
    CartBytes marks = in.copy();
    double pOn = time(marks);
    double qrsOn = time(marks.skip(2));
    double qrsOff = time(marks);
    double tOff = time(marks);
    double rate = 60_000 / rrMillis;
    double qtc = Double.NaN;
    long before = 16L * blocks + 10L * spikes;
    if (in.remaining() >= before + 2) {
      int typedBeats = in.skip(before).u16();
      if (in.remaining() >= typedBeats + 6) {
        double stated = time(in.skip(typedBeats));
        rate = Double.isNaN(rate) ? stated : rate;
        qtc = time(in.skip(2));
      }
    }
    return new CartReading(rate, qrsOn - pOn, qrsOff - qrsOn, tOff - qrsOn, qtc);
  }

  /** 19999 and the codes above it say that there is no value. */
  private static double time(CartBytes in) {
    int value = in.u16();
    return value == 0 || value >= 19_999 ? Double.NaN : value;
  }
}
