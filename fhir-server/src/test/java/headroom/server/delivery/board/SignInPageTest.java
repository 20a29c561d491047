package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.login.TestLogins;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class SignInPageTest extends BoardFixture {

  @Test
  void aDemoOffersEachRoleInOneClick() {
    given("central-ohio");
    browser.driver.get(server.root());
    browser.sees("main", "Simulated data");

    browser.click("Central Ohio");
    browser.click("Dispatcher");
    browser.sees("h1", "Dispatch");
    browser.sees(".simulated", "Simulated data");

    browser.click("Your login: dispatch-central-ohio");
    browser.click("Choose another role");
    browser.sees("h1", "Choose a role");
  }

  @Test
  void anAdminAddsAUserWhoIsShownOutWhenRevoked() {
    given("rhode-island");
    open("admin", "admin?tab=logins&find=night");
    browser.click("Add a login");
    browser.type("Login", "night-nurse");
    browser.click("Hospital");
    browser.type("For the facilities", "kent");
    browser.click("Kent Hospital");
    browser.click("Add a login");
    browser.sees("dialog", "shown only now");
    String password = browser.text("dialog textarea");
    browser.sees(row("night-nurse"), "Hospital", "Kent Hospital");

    browser.leave();
    browser.driver.get(server.root());
    browser.click("Sign in with a password");
    browser.type("Login", "night-nurse");
    browser.type("Password", password + Keys.ENTER);
    browser.sees("h1", "Kent Hospital");

    server
        .as("admin")
        .post("$revoke-login", new Parameters().addParameter("id", "night-nurse"))
        .ok();
    browser.sees("main", "Your session has ended");
    assertThat(browser.errors()).allMatch(error -> error.contains("401"));
  }

  @Test
  void aUserChangesTheirPasswordAndStaysSignedIn() {
    given("rhode-island");
    var user = TestLogins.add("kind", "user", "role", "hospital", "facility", "kent");
    browser.driver.get(server.root());
    browser.click("Sign in with a password");
    browser.type("Login", user.id());
    browser.type("Password", user.secret() + Keys.ENTER);

    browser.click("Your login: " + user.id());
    browser.click("Change password");
    browser.type("Current password", user.secret());
    browser.type("New password", "twelve or more letters" + Keys.ENTER);

    browser.seesNo("dialog");
    browser.sees("h1", "Kent Hospital");
    TestLogins.signIn(server, user.id(), user.secret()).expect(401);
    TestLogins.signIn(server, user.id(), "twelve or more letters").expect(200);
  }
}
