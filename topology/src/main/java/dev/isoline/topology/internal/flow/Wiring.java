package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.internal.engine.Models;
import dev.isoline.schemas.internal.parameters.ActiveSets;
import dev.isoline.topology.internal.parameters.Refusal;
import dev.isoline.topology.internal.runtime.ListeningClock;
import dev.isoline.topology.internal.runtime.WaitingCodec;
import java.util.function.Consumer;

/**
 * What the processors of one instance share.
 *
 * @param sets is fed from {@code ecg.parameters} by the topology
 * @param refusals is told of each bad record there
 * @param maxBeds how many beds the instance measures at once
 */
public record Wiring(
    WaitingCodec codec,
    Models models,
    ActiveSets sets,
    Consumer<Refusal> refusals,
    ListeningClock clock,
    TopologyMetrics metrics,
    int maxBeds) {}
