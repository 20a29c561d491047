package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import java.util.Map;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;

class PaperFormsTest extends BoardFixture {
  @Test
  void theHostRecordsAStatusByRadioAndTheDaysFormsShowIt() {
    given("rhode-island");
    server
        .as("health-department")
        .post("PlanDefinition/rhode-island/$augment-roll-call", new Parameters())
        .ok();
    open("ehr-newport", "roll-calls?form=day");
    browser.click("Record a status by radio");
    browser.choose("Hospital", "Kent");
    browser.click("Diverting");
    browser.click("Record it");
    browser.sees(".form-problem", "needs the name of who authorized it");
    browser.type("Authorized by", "Chief executive");
    browser.click("Record it");
    browser.sees(
        row("kent"),
        "Southern group",
        "13:00 Diverting",
        "Authorized by Chief executive",
        "Recorded by Newport Hospital");

    server.advanceClock("2027-01-12T21:05:00Z");

    answer(
        "kent",
        "situation-report",
        beds(0)
            .addParameter("reason", "Boarding")
            .addParameter("completed-by", "Charge nurse, days")
            .addParameter("contact", "555-0101"));
    answer("kent", "roll-call", beds(4));
    answer("miriam", "roll-call", beds(7));
    server.advanceClock("2027-01-12T21:30:00Z");
    browser.sees("thead", "16:00");
    browser.sees(row("miriam"), "Accepting");
    browser.sees(row("westerly"), "No answer");
    browser.sees(row("airport"), "Not called");

    browser.click("Bed log");
    browser.sees("tr.totals", "Total", "11", "2 of 13");
    browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    try {
      assertThat(browser.text("body"))
          .contains("Tuesday, January 12, 2027", "Host: Newport Hospital", "Prepared by")
          .doesNotContain("Print", "Day's log");
    } finally {
      browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
    }

    open("health-department", "roll-calls?form=reports");
    browser.sees(
        ".form-sheet",
        "Kent Hospital",
        "Filed late",
        "Diverting",
        "Boarding",
        "Chief executive",
        "Charge nurse, days",
        "555-0101",
        "ehr-kent");
    browser.seesNo("button[data-key='Record a status by radio']");
    open("health-department", "roll-calls?form=day&day=2027-01-11");
    browser.sees("main", "Monday, January 11, 2027", "No roll call has been held");
  }

  @Test
  void anEdHasItsRadioLineAndACrewPrintsTheHandout() {
    given("central-ohio");
    open("ehr-grant", "scripts");
    browser.seesIn("When a crew calls in", "Grant Medical Center here.", "Only during");

    open("ems-central-ohio", "scripts");
    browser.seesNo("section[aria-label='When a crew calls in']");
    browser.driver.executeScript(
        "window.print = () => { window.printed = document.querySelector('.sheet').textContent; }");
    browser.click("Print: Why we may take you to a different hospital");
    browser.eventually(
        () ->
            assertThat((String) browser.driver.executeScript("return window.printed"))
                .contains("tell the crew or a nurse at once"));
  }

  private void answer(String facility, String duty, Parameters answers) {
    Client hospital = server.as("ehr-" + facility);
    hospital
        .post(
            "Task/"
                + hospital.search(Task.class, "status=requested&code=" + duty).get(0).getIdPart()
                + "/$answer",
            answers)
        .ok();
  }

  private static Parameters beds(int free) {
    var answers = new Parameters().addParameter("ed-available", free);
    Stream.of(
            "critical-care-available",
            "telemetry-available",
            "med-surg-available",
            "ed-holding",
            "surge-holding")
        .forEach(figure -> answers.addParameter(figure, 1));
    return answers;
  }
}
