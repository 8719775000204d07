// present: save
async function save(): Promise<void> {
  "use server";
  console.log("saved");
}
export const form = <form action={save} />;
