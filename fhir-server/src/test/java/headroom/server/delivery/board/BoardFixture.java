package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.PlanCodes;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.language.Plans;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.diversion.plans.PlanLoader;
import java.net.HttpCookie;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.Coding;
import org.junit.jupiter.api.AfterEach;

/**
 * A browser on the shared server. A test fails if its pages logged an error that it did not take.
 */
abstract class BoardFixture {

  final Browser browser = Browser.shared();
  final TestServer server = TestServer.shared();

  private String plan = "-";

  @AfterEach
  void leaveWithoutErrors() {
    List<String> errors = browser.errors();
    browser.leave();
    assertThat(errors).isEmpty();
  }

  void given(String plan) {
    this.plan = plan;
    server.reset(TestServer.START, plan);
  }

  void givenExample(String plan) {
    this.plan = plan;
    Path file = Path.of(System.getProperty("headroom.root"), "plans/examples", plan + ".yaml");
    server.reset(TestServer.START).bean(PlanLoader.class).load(Plans.load(file.toString()), null);
  }

  /** Signs in without the sign-in page, which has its own test, and opens a page of the plan. */
  void open(String login, String page) {
    browser.leave();
    Reply signedIn =
        server
            .anonymous()
            .send("POST", "/session", "application/json", "{\"id\": \"" + login + "\"}")
            .ok();
    HttpCookie cookie = HttpCookie.parse(signedIn.header("Set-Cookie")).get(0);
    browser.driver.executeCdpCommand(
        "Network.setCookie",
        Map.of("url", server.root(), "name", cookie.getName(), "value", cookie.getValue()));
    browser.driver.get(server.root() + "/#/" + plan + "/" + page);
    browser.sees(".link-state", "Live");
  }

  /** Declares through the API, as the facility's own system would. */
  void declare(String facility, String status, String reason) {
    var coding = new Coding(PlanCodes.statuses(plan), status, null);
    var declaration =
        new StatusDeclaration(
            List.of(coding), null, reason, "Administrator on call", List.of(), null, null, null);
    server.as("ehr-" + facility).post("Observation", declaration.toObservation(facility)).ok();
  }

  static String row(String key) {
    return "tr[data-key=\"" + key + "\"]";
  }
}
