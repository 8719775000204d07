// A dashboard with a Redux store and two charts.
import { configureStore, createSlice } from "@reduxjs/toolkit";
import { createRoot } from "react-dom/client";
import { Provider, useDispatch, useSelector } from "react-redux";
import { Bar, BarChart, CartesianGrid, Legend, Line, LineChart, Tooltip, XAxis, YAxis } from "recharts";
import { click, finish, step } from "./drive.js";

const rain = createSlice({
  name: "rain",
  initialState: [
    { day: 1, mm: 4 },
    { day: 2, mm: 9 },
  ],
  reducers: { record: (days, { payload }) => void days.push({ day: days.length + 1, mm: payload }) },
});

function Dashboard() {
  const [days, dispatch] = [useSelector((state) => state), useDispatch()];
  return (
    <>
      <button onClick={() => dispatch(rain.actions.record(6))}>Record</button>
      <LineChart width={400} height={200} data={days}>
        <CartesianGrid />
        <XAxis dataKey="day" />
        <YAxis />
        <Tooltip />
        <Line dataKey="mm" type="monotone" isAnimationActive={false} />
      </LineChart>
      <BarChart width={400} height={200} data={days}>
        <Legend />
        <Bar dataKey="mm" isAnimationActive={false} />
      </BarChart>
    </>
  );
}

createRoot(document.getElementById("app")).render(
  <Provider store={configureStore({ reducer: rain.reducer })}>
    <Dashboard />
  </Provider>,
);
step()
  .then(() => click("button"))
  .then(finish);
