package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.engine.Models;
import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.topology.internal.parameters.RefusedSet;
import dev.isoline.topology.internal.runtime.ListeningClock;
import dev.isoline.topology.internal.runtime.WaitingCodec;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * What the processors of one instance share.
 *
 * @param sets is fed from {@code ecg.parameters} by the topology
 * @param refusals is told of each bad record there
 * @param budget the room for beds in this instance
 * @param releasedStays a partition's stays by the commands that release 0.1.0 has carried out
 */
public record Wiring(
    WaitingCodec codec,
    Models models,
    ActiveSets sets,
    Consumer<RefusedSet> refusals,
    ListeningClock clock,
    TopologyMetrics metrics,
    SignalBudget budget,
    IntFunction<List<StayState>> releasedStays) {}
