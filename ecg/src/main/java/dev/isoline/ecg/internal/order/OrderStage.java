package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Refused;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns what arrives for a bed into gap-free runs of one device's live signal. It drops duplicates,
 * keeps to one device, joins split leads and puts chunks in order. Backfill is passed on apart, and
 * every other chunk is refused with its cause.
 */
public final class OrderStage implements Stage {

  /** A second device has gone when the bed's own has sent this much without it. */
  private static final long ALONE_MICROS = 15 * Packets.SECOND;

  private final RecentChunks recent;
  private Sequencer sequencer;
  private LeadJoiner joiner = new LeadJoiner();
  private int noDataSeconds = Limits.DEFAULT.noDataSeconds();
  private String device = "";
  private boolean assigned;
  private @Nullable OtherDevice other;

  /** Above 0 while a second device is reported: the signal that must still come without it. */
  private long untilAloneMicros;

  public OrderStage() {
    recent = new RecentChunks();
    sequencer = new Sequencer();
  }

  public OrderStage(StateReader in) {
    recent = new RecentChunks(in);
    if (in.version() == 1) {
      var waiting = new WaitingChunks(in);
      noDataSeconds = in.readInt();
      sequencer = new Sequencer(waiting, new CountedRun(in));
      return;
    }
    sequencer = new Sequencer(in);
    joiner = new LeadJoiner(in);
    noDataSeconds = in.readInt();
    device = in.readString();
    assigned = in.readBoolean();
    other = in.readBoolean() ? new OtherDevice(in) : null;
    untilAloneMicros = in.readLong();
  }

  @Override
  public void save(StateWriter out) {
    recent.save(out);
    sequencer.save(out);
    joiner.save(out);
    out.writeInt(noDataSeconds).writeString(device).writeBoolean(assigned);
    out.writeBoolean(other != null);
    if (other != null) {
      other.save(out);
    }
    out.writeLong(untilAloneMicros);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    Consumer<Message> watched = result -> report(result, next);
    if (!device.isEmpty()) {
      next.accept(new Message.Source(device));
    }
    if (message instanceof Message.Samples samples) {
      receive(samples, watched);
      return;
    }
    if (message instanceof Message.SetLimits set) {
      noDataSeconds = set.limits().noDataSeconds();
    } else if (message instanceof Message.Adopt adopt) {
      noDataSeconds = adopt.limits().noDataSeconds();
    } else if (message instanceof Message.Stalled && !sequencer.isEntangled()) {
      // Whatever was decided about the streams has not worked, so the next chunk decides anew.
      finish(watched);
      sequencer = new Sequencer();
      joiner = new LeadJoiner();
    } else if (endsTheSignal(message)) {
      finish(watched);
      countAsAlone(ALONE_MICROS, next);
    }
    next.accept(message);
  }

  private boolean endsTheSignal(Message message) {
    return message instanceof Message.Flush
        || message instanceof Message.Discharge
        || (message instanceof Message.Silence silence
            && silence.millis() >= noDataSeconds * 1000L);
  }

  private void receive(Message.Samples samples, Consumer<Message> next) {
    Chunk chunk = samples.chunk();
    // Under rounded stamps, the chunks of one flat second are all equal.
    if (!recent.add(chunk, samples.device()) && !(sequencer.hasRoundedStamps() && chunk.isFlat())) {
      return;
    }
    if (samples.device().equals(device)) {
      assigned = samples.assigned();
      if (other != null) {
        other.ownDeviceSent(chunk);
      }
      measure(chunk, next);
    } else {
      receiveFromAnother(samples, next);
    }
    if (other != null && other.isRefused()) {
      refuseHeld(other, next);
    }
  }

  private void receiveFromAnother(Message.Samples samples, Consumer<Message> next) {
    if (other == null || !other.name.equals(samples.device())) {
      if (other != null) {
        refuseHeld(other, next);
      }
      other = new OtherDevice(samples.device(), untilAloneMicros > 0);
    }
    OtherDevice sender = other;
    boolean vacant = !sequencer.isRunning() && joiner.isEmpty() && !sender.isRefused();
    if (sender.add(samples.chunk()) || vacant || (samples.assigned() && !assigned)) {
      assigned = samples.assigned();
      changeTo(sender, next);
    }
  }

  private void changeTo(OtherDevice successor, Consumer<Message> next) {
    other = null;
    finish(next);
    device = successor.name;
    next.accept(new Message.Source(device));
    sequencer = new Sequencer();
    joiner = new LeadJoiner();
    successor.held.forEach(chunk -> measure(chunk, next));
  }

  private void measure(Chunk chunk, Consumer<Message> next) {
    boolean named = !device.isEmpty();
    joiner.accept(chunk, named, whole -> sequencer.accept(whole, named, next));
  }

  private void finish(Consumer<Message> next) {
    if (other != null) {
      refuseHeld(other, next);
      other = null;
    }
    joiner.finish(whole -> sequencer.accept(whole, !device.isEmpty(), next));
    sequencer.finish(next);
  }

  private static void refuseHeld(OtherDevice sender, Consumer<Message> next) {
    for (Chunk chunk : sender.held) {
      next.accept(new Refused(chunk, Refused.Cause.SECOND_DEVICE, sender.name));
    }
    sender.held.clear();
  }

  /** Passes a result on with its device, and says when a second device comes or goes. */
  private void report(Message result, Consumer<Message> next) {
    if (result instanceof Refused refused) {
      boolean second = refused.cause() == Refused.Cause.SECOND_DEVICE;
      next.accept(second ? refused : new Refused(refused.chunk(), refused.cause(), device));
      if (second) {
        if (untilAloneMicros == 0) {
          next.accept(new Message.SecondDevice(true));
        }
        untilAloneMicros = ALONE_MICROS;
      }
      return;
    }
    next.accept(result);
    if (result instanceof Message.RunStart && untilAloneMicros == 0) {
      next.accept(new Message.SecondDevice(false)); // in case this stage was reset while it had one
    } else if (result instanceof Message.Samples samples) {
      countAsAlone(Math.min(Packets.micros(samples.chunk()), ALONE_MICROS / 3), next);
    }
  }

  private void countAsAlone(long micros, Consumer<Message> next) {
    if (untilAloneMicros > 0) {
      untilAloneMicros = Math.max(0, untilAloneMicros - micros);
      if (untilAloneMicros == 0) {
        other = other == null || other.held.isEmpty() ? null : other;
        next.accept(new Message.SecondDevice(false));
      }
    }
  }
}
