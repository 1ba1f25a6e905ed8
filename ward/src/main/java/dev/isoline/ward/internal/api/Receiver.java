package dev.isoline.ward.internal.api;

import org.jspecify.annotations.Nullable;

/** How the delivery of notifications to one receiver is going. */
public record Receiver(String name, boolean healthy, int pending, @Nullable String lastError) {}
