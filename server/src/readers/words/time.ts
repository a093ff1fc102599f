/** Words for when a row is. */
export const TIME = {
  time: `date, dates, datetime, time, timestamp, ts, dt, ds, epoch, unix, day, week, month, quarter,
    year, period, session, asof, caldt, yyyymm, yyyymmdd, yearmon, ym, datum, zeit, monat, jahr, fecha,
    mes, ano, data, jour, mois, annee, tarih, дата, время, 日期, 时间, 時間, 交易日, 日付, 日時, 年月,
    年份, 月份, 年度, 날짜, 일자`,
  /** Alone, no more than a part of a date. */
  datePart: 'year, quarter, month, week, day',
  year: 'year',
  month: 'month',
  day: 'day',
  /** As in 2020Q1 and 2020H2. */
  partOfYear: 'q, h',
  /** A count of periods that stands in for dates. */
  step: 'step, t, bar, timestep',
  /** What pandas and R call the labels of rows. */
  rowLabel: 'index, unnamed 0, x',
  /** The length of one period, as in daily_return. */
  frequency: `daily, weekly, monthly, quarterly, yearly, hourly, diario, diaria, mensual, mensal,
    quotidien, mensuel, taglich, 日, 每日, 当日, 月, 月度, 日次, 月次, 일간, 일별`,
};
