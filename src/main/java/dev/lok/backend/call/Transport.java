package dev.lok.backend.call;

import java.time.Duration;

/// Reaches a model through a program or over HTTP. It makes a single attempt. `Backend` adds
/// retries, the concurrency limit and the masking of secrets.
public interface Transport {
  Reply send(Request request, Duration timeout, CallListener listener) throws InterruptedException;

  Readiness check() throws InterruptedException;
}
