/** Who may reach a server: binding, TLS, sign-in, tokens and roles. */
@NullMarked
package dev.isoline.access;

import org.jspecify.annotations.NullMarked;
