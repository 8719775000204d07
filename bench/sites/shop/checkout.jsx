import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import * as z from "zod";
import { api, Order } from "./api.js";
import { useCart } from "./store.js";

const Form = z.object({ mail: z.email() });

export function Component() {
  const [mail, setMail] = useState("");
  const items = useCart((cart) => cart.items);
  const pay = useMutation({ mutationFn: () => api.post("/orders", new Order(Form.parse({ mail }).mail, items)) });
  return (
    <section>
      <input id="mail" value={mail} onChange={({ target }) => setMail(target.value)} />
      <button id="pay" onClick={() => pay.mutate()}>
        Pay
      </button>
      <output>{pay.error?.issues[0].message ?? JSON.stringify(pay.data)}</output>
    </section>
  );
}
