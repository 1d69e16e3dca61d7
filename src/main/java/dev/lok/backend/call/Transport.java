package dev.lok.backend.call;

import java.time.Duration;

/// One way to reach a model. It makes one attempt; `Backend` adds what all ways share.
public interface Transport {
  Reply send(Request request, Duration timeout, CallListener progress) throws InterruptedException;

  Readiness check() throws InterruptedException;
}
