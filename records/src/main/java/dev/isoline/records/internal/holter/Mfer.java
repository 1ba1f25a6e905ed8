package dev.isoline.records.internal.holter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * MFER (ISO 22077-1): a series of tags, each with a length and a value. Opening walks the tags and
 * notes where the frames of samples lie, without reading them.
 */
public final class Mfer {
  private static final int PADDING = 0x00;
  private static final int SAMPLES = 0x1E;
  private static final int CHANNEL = 0x3F;
  private static final int GROUP = 0x67;
  private static final int END = 0x80;
  private static final int OPEN_LENGTH = 0x80;

  private static final int MAX_TAGS = 4_000_000;

  /** Two days of twelve leads, in frames of one second. */
  private static final int MAX_FRAMED_CHANNELS = 2_100_000;

  private final Path file;
  private final Notes notes;
  private final long size;
  private final MferDefinitions definitions;
  private final List<Multiplexed.Frame> frames = new ArrayList<>();
  private List<Multiplexed.Run> runs = List.of();
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private byte[] buffer = new byte[0];
  private long bufferStart;
  private long position;
  private int tags;
  private int framedChannels;
  private double firstPointerSeconds;
  private double endSeconds;

  private Mfer(Path file, Notes notes) {
    this.file = file;
    this.notes = notes;
    this.size = FileBytes.size(file);
    this.definitions = new MferDefinitions(file);
  }

  /** Whether these bytes are its preamble, or else definitions that lead up to samples. */
  public static boolean startsWith(byte[] head) {
    if (new String(head, ISO_8859_1).matches("(?s)@.(MFR | MFER ).*")) {
      return true;
    }
    Set<Integer> seen = new HashSet<>();
    for (int at = 0; at + 2 < head.length; at += 2 + head[at + 1]) {
      int tag = head[at] & 0xFF;
      if (tag == SAMPLES || tag == CHANNEL) {
        return seen.size() >= 3;
      }
      if (tag == PADDING || (tag > 0x17 && tag <= END) || tag > 0x88 || head[at + 1] < 1) {
        return false;
      }
      if (MferDefinitions.isUsed(tag) && head[at + 1] <= 6) {
        seen.add(tag);
      }
    }
    return false;
  }

  public static Source open(Path file, Notes notes) {
    var mfer = new Mfer(file, notes);
    mfer.walk(mfer.size, MferDefinitions.ALL_CHANNELS, false, 0);
    if (mfer.frames.isEmpty()) {
      throw new BadInputException(file, "is MFER with no rhythm samples");
    }
    return new Multiplexed(file, mfer.order, mfer.runs, mfer.frames);
  }

  /** Reads the tags up to a place, or, in a group of open length, up to two zeros. */
  private void walk(long end, int channel, boolean openLength, int depth) {
    while (position < end) {
      int tag = nextByte();
      if (++tags > MAX_TAGS || depth > 4) {
        throw new BadInputException(
            file, "has over " + MAX_TAGS + " MFER tags, or groups nested too deeply");
      }
      if (tag == END) {
        position = size;
      } else if (tag != PADDING) {
        value(tag, tag == CHANNEL ? channelNumber() : channel, depth);
      } else if (openLength) {
        position++;
        return;
      }
    }
  }

  private void value(int tag, int channel, int depth) {
    int first = nextByte();
    boolean isGroup = tag == CHANNEL || tag == GROUP;
    if (first == OPEN_LENGTH && isGroup) {
      walk(size, channel, true, depth + 1);
      return;
    }
    long length = first < OPEN_LENGTH ? first : 0;
    for (int left = first - OPEN_LENGTH; left > 0 && length <= size; left--) {
      length = (length << 8) | nextByte();
    }
    if (first == OPEN_LENGTH || length > size - position) {
      throw cutShort();
    }
    long end = position + length;
    if (isGroup) {
      walk(end, channel, false, depth + 1);
    } else if (tag == SAMPLES && !definitions.isAveragedBeat()) {
      addFrame(length);
    } else if (MferDefinitions.isUsed(tag)) {
      byte[] value = new byte[(int) Math.min(length, MferDefinitions.MAX_VALUE_BYTES)];
      for (int i = 0; i < value.length; i++) {
        value[i] = (byte) nextByte();
      }
      definitions.define(channel, tag, value);
    }
    position = Math.max(position, end);
  }

  private void addFrame(long length) {
    double pointerSeconds = definitions.takeStartSeconds();
    List<Multiplexed.Run> defined = definitions.runs();
    framedChannels += defined.size();
    if (framedChannels > MAX_FRAMED_CHANNELS) {
      throw new BadInputException(
          file, "has too many frames: frames times channels is over " + MAX_FRAMED_CHANNELS);
    }
    if (frames.isEmpty()) {
      runs = defined;
      order = definitions.order();
      firstPointerSeconds = Double.isNaN(pointerSeconds) ? 0 : pointerSeconds;
    } else if (!defined.equals(runs) || order != definitions.order()) {
      notes.add("warning: frames with other leads, rates or scales than the first are left out");
      return;
    }
    long sequences = length / Multiplexed.sequenceBytes(runs);
    if (definitions.sequences() > sequences) {
      notes.add("warning: a frame holds fewer blocks than it states");
    } else if (definitions.sequences() > 0) {
      sequences = definitions.sequences();
    }
    if (sequences > 0) {
      double start =
          pointerSeconds - firstPointerSeconds > endSeconds
              ? pointerSeconds - firstPointerSeconds
              : endSeconds;
      frames.add(new Multiplexed.Frame(position, sequences, start));
      endSeconds = start + (double) sequences * Multiplexed.sequenceSeconds(runs);
      if (endSeconds > 1e9) {
        throw new BadInputException(file, "is damaged: its frames span over 30 years");
      }
    }
  }

  private int channelNumber() {
    int first = nextByte();
    return first < 0x80 ? first : ((first & 0x7F) << 7) | nextByte();
  }

  private int nextByte() {
    if (position >= size) {
      throw cutShort();
    }
    if (position >= bufferStart + buffer.length) {
      buffer = FileBytes.at(file, position, 8192);
      bufferStart = position;
    }
    return buffer[(int) (position++ - bufferStart)] & 0xFF;
  }

  private BadInputException cutShort() {
    return new BadInputException(
        file, "is cut short or damaged: a part of it is longer than the file");
  }
}
