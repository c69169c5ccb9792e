import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.query.*;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.riot.*;
import org.apache.jena.update.*;

/**
 * Jena behind the SPARQL Protocol, on a free port of loopback, which it prints.
 *
 * <p>Each path is a store. PUT fills it from TriG, GET gives what it holds as N-Quads, and POST takes a query or an
 * update. A store whose path starts with /rdfs has Jena's RDFS reasoner over its default graph.
 */
public final class JenaEndpoint {
    /** The limit of Jetty, which Fuseki runs in. */
    private static final int MAX_FORM_BYTES = 200_000;

    private record Served(Dataset stored, Dataset shown) {}

    private static final Map<String, Served> STORES = new HashMap<>();

    public static void main(String[] arguments) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        org.apache.jena.sys.JenaSystem.init();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", JenaEndpoint::handle);
        server.start();
        System.out.println(server.getAddress().getPort());
    }

    private static void handle(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        int status = 200;
        try {
            switch (exchange.getRequestMethod()) {
                case "PUT" -> STORES.put(path, load(body, path.startsWith("/rdfs")));
                case "GET" -> RDFDataMgr.write(reply, STORES.get(path).stored(), Lang.NQUADS);
                default -> post(STORES.get(path).shown(), exchange.getRequestHeaders().getFirst("Content-Type"), body, reply);
            }
        } catch (RuntimeException | StackOverflowError failure) {
            status = failure instanceof QueryParseException || failure instanceof IllegalArgumentException ? 400 : 500;
            reply.reset();
            reply.write(failure.toString().getBytes(UTF_8));
        }
        exchange.sendResponseHeaders(status, reply.size() == 0 ? -1 : reply.size());
        reply.writeTo(exchange.getResponseBody());
        exchange.close();
    }

    private static Served load(String trig, boolean infers) {
        Dataset stored = infers ? DatasetFactory.create() : DatasetFactory.createTxnMem();
        RDFParser.fromString(trig).lang(Lang.TRIG).parse(stored);
        Dataset shown = infers ? DatasetFactory.create(ModelFactory.createRDFSModel(stored.getDefaultModel())) : stored;
        return new Served(stored, shown);
    }

    private static void post(Dataset dataset, String mediaType, String body, OutputStream reply) {
        boolean isUpdate = mediaType.equals("application/sparql-update");
        String text = body;
        if (mediaType.equals("application/x-www-form-urlencoded")) {
            if (body.length() > MAX_FORM_BYTES) {
                throw new IllegalArgumentException("Form too large");
            }
            isUpdate = body.startsWith("update=");
            text = URLDecoder.decode(body.substring(body.indexOf('=') + 1), UTF_8);
        }
        if (isUpdate) {
            UpdateAction.execute(UpdateFactory.create(text, Syntax.syntaxSPARQL_11), dataset);
            return;
        }
        Query query = QueryFactory.create(text, Syntax.syntaxSPARQL_11);
        try (QueryExecution execution = QueryExecutionFactory.create(query, dataset)) {
            if (query.isAskType()) {
                ResultSetFormatter.outputAsJSON(reply, execution.execAsk());
            } else {
                ResultSetFormatter.outputAsJSON(reply, execution.execSelect());
            }
        }
    }
}
