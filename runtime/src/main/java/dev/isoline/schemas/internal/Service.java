package dev.isoline.schemas.internal;

/** The 0.1.0 name of {@link dev.isoline.runtime.Service}. */
public interface Service extends dev.isoline.runtime.Service {}
