// A React settings console on a component library, whose panels load on demand.
import { MantineProvider, Tabs } from "@mantine/core";
import { lazy, StrictMode, Suspense } from "react";
import { createRoot } from "react-dom/client";
import { step, tour, type } from "./drive.js";

const PANELS = {
  people: lazy(() => import("./console/people.jsx")),
  profile: lazy(() => import("./console/profile.jsx")),
};

createRoot(document.getElementById("app")).render(
  <StrictMode>
    <MantineProvider env="test">
      <Tabs keepMounted={false}>
        <Tabs.List>
          {Object.keys(PANELS).map((name) => (
            <Tabs.Tab key={name} value={name} className={name}>
              {name}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {Object.entries(PANELS).map(([name, Panel]) => (
          <Tabs.Panel key={name} value={name}>
            <Suspense>
              <Panel />
            </Suspense>
          </Tabs.Panel>
        ))}
      </Tabs>
    </MantineProvider>
  </StrictMode>,
);
tour(".people", step, "#invite", ".profile", step, () => type("#name", "Kim"), "#theme", "[role=option]", "#alerts");
