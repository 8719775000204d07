import { Bar, BarChart, Tooltip, XAxis, YAxis } from "recharts";

const SALES = [
  { day: "Mon", sold: 4 },
  { day: "Tue", sold: 9 },
];

export const Component = () => (
  <BarChart width={300} height={200} data={SALES}>
    <XAxis dataKey="day" />
    <YAxis />
    <Tooltip />
    <Bar dataKey="sold" isAnimationActive={false} />
  </BarChart>
);
