package org.rivalsim.cli.internal.admin;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBinding;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;
import org.rivalsim.InputException;
import org.rivalsim.internal.platform.Busy;
import org.rivalsim.internal.platform.Prerequisites;
import org.slf4j.LoggerFactory;

/** The admin endpoint's socket and threads, which are its own so that a busy run still answers. */
public final class AdminServer implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";
  static final int MAX_BODY_BYTES = 16 * 1024;
  private static final int HANDLER_THREADS = 8;
  private static final long BODY_TIMEOUT_MILLIS = 5_000;
  private static final String SETTINGS =
      """
      pekko {
        loggers = [org.apache.pekko.event.slf4j.Slf4jLogger]
        loglevel = OFF
        stdout-loglevel = OFF
        daemonic = on
        jvm-shutdown-hooks = off
        coordinated-shutdown.run-by-jvm-shutdown-hook = off
        actor.provider = local
        actor.default-dispatcher.fork-join-executor { parallelism-min = 2, parallelism-max = 2 }
        http.server {
          server-header = ""
          max-connections = 64
          request-timeout = 60s
          parsing.max-content-length = %d
        }
      }
      """;

  private final ActorSystem system;
  private final ExecutorService handlers = Executors.newFixedThreadPool(HANDLER_THREADS);
  private final String secret;
  private final CompletableFuture<AdminApi> api = new CompletableFuture<>();
  private final ServerBinding binding;
  private final @Nullable Path tokenFile;

  /** Binds at once, so that a port in use is reported before the run starts. 0 is any free port. */
  public AdminServer(int port, String secret, Path tokenDirectory) {
    this.secret = secret;
    if (port < 0 || port > 0xffff) {
      throw new InputException("--admin-port: must be from 0 to 65535, not " + port);
    }
    var settings = ConfigFactory.parseString(SETTINGS.formatted(MAX_BODY_BYTES));
    // Not the application.conf of a model's class path, which is meant for the model's own actors.
    ClassLoader own = AdminServer.class.getClassLoader();
    system =
        ActorSystem.create("admin", settings.withFallback(Prerequisites.pekkoDefaults(own)), own);
    try {
      binding =
          Http.get(system)
              .newServerAt(LOOPBACK, port)
              .bind(this::handle)
              .toCompletableFuture()
              .join();
    } catch (CompletionException e) {
      system.terminate();
      String message =
          "--admin-port: cannot listen on port %d, which is %s. Port 0 picks a free one.";
      throw Busy.isPortTaken(port, e)
          ? Busy.refusal(message.formatted(port, "in use"))
          : new InputException(message.formatted(port, "not open to this user"), e);
    }
    tokenFile = publish(tokenDirectory);
  }

  /** Requests wait until this is called. */
  void serve(AdminApi answers) {
    api.complete(answers);
  }

  int port() {
    return binding.localAddress().getPort();
  }

  /** The token is in the fragment, which a browser never sends or passes on. */
  String dashboardUrl() {
    return "http://" + LOOPBACK + ":" + port() + "/#token=" + secret;
  }

  private CompletionStage<HttpResponse> handle(HttpRequest request) {
    HttpResponse refusal = AccessControl.refusal(request, secret);
    if (refusal != null) {
      request.discardEntityBytes(system);
      return CompletableFuture.completedFuture(refusal);
    }
    return request
        .entity()
        .toStrict(BODY_TIMEOUT_MILLIS, MAX_BODY_BYTES, system)
        .handle(
            (body, problem) ->
                problem != null
                    ? CompletableFuture.completedFuture(AccessControl.tooLarge())
                    : api.thenApplyAsync(
                        ready -> ready.answer(request, body.getData().utf8String()), handlers))
        .thenCompose(Function.identity());
  }

  private @Nullable Path publish(Path directory) {
    try {
      Path file = new AdminToken(port(), ProcessHandle.current().pid(), secret).publish(directory);
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      LoggerFactory.getLogger(AdminServer.class)
          .warn("Cannot save the token in {}; give it to 'rival admin' in RIVAL_TOKEN", directory);
      return null;
    }
  }

  /** Lets answers that are under way finish first, such as the one to {@code stop}. */
  @Override
  public void close() {
    if (tokenFile != null) {
      tokenFile.toFile().delete();
    }
    binding.terminate(Duration.ofSeconds(2)).toCompletableFuture().join();
    handlers.shutdownNow();
    system.terminate();
  }
}
